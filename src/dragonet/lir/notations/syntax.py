"""The spelling of instructions in LIR's text form, for the printer and the reader."""

from dragonet.lir import model

# An instruction with a target has `target = ` before this. A word in braces is one of its fields.
TEMPLATES: dict[type, str] = {
    model.Const: "$const {value}",
    model.Data: "$data {content}",
    model.Copy: "$copy {source}",
    model.Arith: "$arith {operator} {left} {right}",
    model.Cmp: "$cmp {relation} {left} {right}",
    model.Load: "$load {pointer}",
    model.Store: "$store {pointer} {value}",
    model.Gfp: "$gfp {pointer} {struct}::{field}",
    model.Gep: "$gep {array} {subscript} [{checked}]",
    model.Length: "$length {array}",
    model.AllocSingle: "$alloc_single {type}",
    model.AllocArray: "$alloc_array {length} {element}{may_be_empty}",
    model.Call: "$call {callee}({arguments})",
    model.Jump: "$jump {label}",
    model.Branch: "$branch {guard} {if_true} {if_false}",
    model.Ret: "$ret {value}",
    model.Panic: "$panic {message}",
}

# In a string any other byte is `\xHH`.
ESCAPES = {"n": "\n", "t": "\t", '"': '"', "\\": "\\"}
