"""The LLVM target: SSA form as textual LLVM IR, for hosts that have no back end of ours."""
