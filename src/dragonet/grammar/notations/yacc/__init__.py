"""The notations of yacc, Bison and ocamlyacc. Start with `reader.py`."""
