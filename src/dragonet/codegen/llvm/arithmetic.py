"""The LLVM instructions for each arithmetic operation. None has a fast-math flag."""

from dragonet.optimizer.ir.model import Op

# Instructions, the last of which gives the result. `{n}` counts the operands, then the results.
_HIGH_WORD = "mul i128 {2}, {3}; lshr i128 {4}, 64; trunc i128 {5} to i64"
# LLVM leaves the most negative int over -1 undefined, so a divisor of -1 gives way to 1.
_SAFE_DIVISOR = "icmp eq i64 {1}, -1; select i1 {2}, i64 1, i64 {1}"
PATTERNS = {
    Op.ADD: "add i64 {0}, {1}",
    Op.SUB: "sub i64 {0}, {1}",
    Op.MUL: "mul i64 {0}, {1}",
    Op.DIV: _SAFE_DIVISOR + "; sdiv i64 {0}, {3}; sub i64 0, {0}; select i1 {2}, i64 {5}, i64 {4}",
    Op.REM: _SAFE_DIVISOR + "; srem i64 {0}, {3}",
    Op.MULHI: "sext i64 {0} to i128; sext i64 {1} to i128; " + _HIGH_WORD,
    Op.UMULHI: "zext i64 {0} to i128; zext i64 {1} to i128; " + _HIGH_WORD,
    Op.NEG: "sub i64 0, {0}",
    Op.AND: "and i64 {0}, {1}",
    Op.OR: "or i64 {0}, {1}",
    Op.XOR: "xor i64 {0}, {1}",
    Op.SHL: "and i64 {1}, 63; shl i64 {0}, {2}",
    Op.SHR: "and i64 {1}, 63; lshr i64 {0}, {2}",
    Op.SAR: "and i64 {1}, 63; ashr i64 {0}, {2}",
    Op.FADD: "fadd double {0}, {1}",
    Op.FSUB: "fsub double {0}, {1}",
    Op.FMUL: "fmul double {0}, {1}",
    Op.FDIV: "fdiv double {0}, {1}",
    Op.FNEG: "fneg double {0}",
    Op.FABS: "call double @llvm.fabs.f64(double {0})",
    Op.FSQRT: "call double @llvm.sqrt.f64(double {0})",
    Op.FFLOOR: "call double @llvm.floor.f64(double {0})",
    Op.TO_FLOAT: "sitofp i64 {0} to double",
    Op.TO_INT: "call i64 @llvm.fptosi.sat.i64.f64(double {0})",
    Op.FEQ: "fcmp oeq double {0}, {1}; zext i1 {2} to i64",
    Op.FLT: "fcmp olt double {0}, {1}; zext i1 {2} to i64",
    Op.FLE: "fcmp ole double {0}, {1}; zext i1 {2} to i64",
}

# These give a pair: the result, and whether it overflowed.
CHECKED = {
    Op.CHECKED_ADD: "@llvm.sadd.with.overflow.i64",
    Op.CHECKED_SUB: "@llvm.ssub.with.overflow.i64",
    Op.CHECKED_MUL: "@llvm.smul.with.overflow.i64",
}

INTRINSICS = {
    **{op: f"{{ i64, i1 }} {name}(i64, i64)" for op, name in CHECKED.items()},
    Op.FABS: "double @llvm.fabs.f64(double)",
    Op.FSQRT: "double @llvm.sqrt.f64(double)",
    Op.FFLOOR: "double @llvm.floor.f64(double)",
    Op.TO_INT: "i64 @llvm.fptosi.sat.i64.f64(double)",
}
