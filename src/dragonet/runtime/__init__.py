"""The C that every executable and shared library links: collectors, panics, input and output.

`sources` chooses the files. Start at `c/dragonet.h`, the contract with compiled code.
"""
