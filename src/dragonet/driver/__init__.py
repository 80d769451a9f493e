"""The compiler driver: a file comes in, and an executable goes out.

Read `units` (a file to LIR), `stages` (LIR to assembly) and `native` (assembly to an executable).
`embedding` makes a shared library instead, for C or for Python.
"""
