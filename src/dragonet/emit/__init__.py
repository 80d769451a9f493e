"""Tables in, the source text of a parser or a scanner out. Each language has a package."""
