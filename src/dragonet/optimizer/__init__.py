"""The optimiser: verified LIR comes in, and a module in SSA form goes out to `codegen`.

Start with `pipeline.py`. Each folder uses only those before it: `ir`, `analysis`, `editing`,
`ssa`, `passes`.
"""
