"""Context-free grammars: the model, its notations, analysis and rewriting."""
