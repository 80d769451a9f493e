"""From SSA form to assembly, by `selection`, `allocation` and `emission`. Start at `pipeline`.

`machine` has what those stages share, and `targets` the machines. `llvm` writes LLVM IR instead.
"""
