"""The C that every executable links: collectors, panics, input and output.

`sources` chooses the files. Start at `c/dragonet.h`, the contract with compiled code.
"""
