"""What must hold of any formatter."""

from dragonet import Source


def assert_settles_at_once(format_source, parser, program, gaps, rng):
    """With some of `gaps` strewn between its tokens, a program changes only in white space."""
    share = rng.choice((0, 0.01, 0.05, 0.4))
    text = ""
    for token in parser.tokens(program):
        while rng.random() < share:
            text += rng.choice(gaps)
        text += f" {token.text}"
    once = format_source(Source(text))
    assert list(parser.tokens(once)) == list(parser.tokens(text))
    assert "".join(once.split()) == "".join(text.split())
    assert format_source(Source(once)) == once
