"""From a Flex or an ocamllex file to token rules. Start with `flex.py` or `ocamllex.py`."""
