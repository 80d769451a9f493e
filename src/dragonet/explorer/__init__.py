"""The explorer: a program, a grammar or a pattern comes in, and one HTML page goes out.

Start at `program`, `grammar` or `regex`. Each makes data, which `page` joins with `assets/`.
"""
