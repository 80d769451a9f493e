"""The spelling of instructions in LIR's text form, for the printer and the reader."""

from dragonet.lir import model

# An instruction with a target has `target = ` before this. A word in braces is one of its fields.
TEMPLATES: dict[type, str] = {
    model.Const: "$const {value}",
    model.FloatConst: "$float_const {value}",
    model.Data: "$data {content}",
    model.Copy: "$copy {source}",
    model.Arith: "$arith {operator} {left} {right}",
    model.Unary: "$unary {operator} {operand}",
    model.Cmp: "$cmp {relation} {left} {right}",
    model.Load: "$load {pointer}",
    model.Store: "$store {pointer} {value}",
    model.Gfp: "$gfp {pointer} {struct}::{field}",
    model.Gep: "$gep {array} {subscript} [{checked}]",
    model.Length: "$length {array}",
    model.AllocSingle: "$alloc_single {type}",
    model.AllocArray: "$alloc_array {length} {element}{may_be_empty}",
    model.IsType: "$is_type {source} {type}",
    model.Cast: "$cast {source} {type}",
    model.GetGlobal: "$get_global {name}",
    model.SetGlobal: "$set_global {name} {value}",
    model.Call: "$call {callee}({arguments})",
    model.Jump: "$jump {label}",
    model.Branch: "$branch {guard} {if_true} {if_false}",
    model.Switch: "$switch {value} [{cases}] {default}",
    model.TailCall: "$tail_call {callee}({arguments})",
    model.Ret: "$ret {value}",
    model.Panic: "$panic {message}",
    model.PanicWith: "$panic_with {text}",
}

# In a string any other byte is `\xHH`.
ESCAPES = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}
