"""A yacc or lex file in, C out. `writer.py` fills the skeletons of the parser and the scanner."""
