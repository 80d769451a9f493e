"""From text to `grammar.model` and back, a package for each notation. `bnf` is the simplest."""
