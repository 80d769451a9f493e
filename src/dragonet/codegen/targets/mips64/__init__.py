"""MIPS64, little-endian, with the n64 convention.

The code is as the textbooks write it: the assembler expands pseudo-instructions through $at, and
fills the delay slots. Addresses are absolute and fit 32 bits, so no register holds a global
pointer; the executable is static, and linked low.
"""
