"""cflat, the language of UCSB's CS160.

Start at `frontend`, which names each stage: `parsing` makes the tree of `syntax`, `checker` types
it, and `lowering` gives LIR.
"""
