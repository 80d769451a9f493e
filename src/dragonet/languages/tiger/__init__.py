"""Tiger, from the public parts of `dragonet` and `dragonet.lir`, but for its formatter.

Start at `frontend`, which names each stage: `parsing` makes the tree of `syntax`, `checker` types
it, `frames` finds the variables that escape, and `lowering` gives LIR.
"""
