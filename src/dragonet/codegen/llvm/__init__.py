"""From SSA form to LLVM IR, for hosts that have no back end of ours. Start at `translation`."""
