"""From a grammar to a parser, and from a text to a tree. Start with `api`, which has `Parser`.

`methods` lists the methods, and `ll`, `lr` and `general` have their algorithms. `compiling` makes
plain tables, and `loading` caches them. `engines` run the tables on the tokens of `input`, get past
errors by `recovery`, and build `trees`. `analysis` has `Grammar`, for the study of a grammar.
"""
