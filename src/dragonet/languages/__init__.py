"""The front ends: a `Source` comes in, and LIR goes out.

Start at `protocol`, which says what a language is, and `registry`, which finds them. Then read the
`frontend` of `cflat` or `tiger`. The other modules are parts that any front end may need.
"""
