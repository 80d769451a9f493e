"""An ocamllex or ocamlyacc file in, OCaml out. Start from `scanner.py` or `parser.py`."""
