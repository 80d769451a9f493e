"""A program inside another one: LIR comes in, and a Python module or a C library goes out.

Read `exports` (what may be called) and `shared_library` (how it is linked). Then read `loading` for
Python, or `c_interface` for C. The other side is `runtime/c/embedding.h`.
"""
