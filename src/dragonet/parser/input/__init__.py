"""From the scanner to the parser: a text in, a stream of tokens out. Start with `streams`.

`contexts` scans for the parser's state. `hooks` lets code such as `indentation` change the tokens.
"""
