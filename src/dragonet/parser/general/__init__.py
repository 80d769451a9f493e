"""GLR, Earley and CYK: any grammar and terminals in, a forest of all trees out.

Start with `parsing`. A recogniser fills a `chart`, from which `forest_building` makes the `forest`.
"""
