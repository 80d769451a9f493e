"""GLR, Earley and CYK: any grammar and terminals in, a forest of all trees out.

Start with `parsing`. A recogniser fills a `chart`, from which `forest_building` makes the `forest`.
Those are the textbook's algorithms. `scott` builds its forest as it parses, and has a twin in C,
which runs Lark's grammars, and through `refinement` and `native` also `glr` and `earley`.
"""
