"""The compiler driver: a file comes in, and an executable goes out.

Read `units` (a file to LIR), `stages` (LIR to assembly) and `native` (assembly to an executable).
"""
