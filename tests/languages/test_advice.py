from dragonet import Diagnostic, Source, Span, advise


def advised(marked, advice=(), keywords=()):
    """The column and the notes of each error that is kept, of those at each `^`."""
    source = Source(marked.replace("^", ""))
    marks = [offset for offset, character in enumerate(marked) if character == "^"]
    spans = [Span(source, mark - n, mark - n + 1) for n, mark in enumerate(marks)]
    kept = advise([Diagnostic("wrong", span) for span in reversed(spans)], dict(advice), keywords)
    return [(error.span.column, *(note.message for note in error.notes)) for error in kept]


def test_the_first_advice_that_fits_the_place():
    advice = {"=‸=": "twice", "‸=": "once"}
    assert advised("a =^= b\n^= ==\n== ^c", advice) == [(4, "twice"), (1, "once"), (4,)]


def test_one_error_a_line_but_for_characters_beyond_ascii():
    assert advised("^a ^b ^“ ^c\n^d") == [(1,), (5,), (1,)]


def test_a_misspelt_keyword_before_the_error():
    assert advised("whlie ^a\nwhile ^a\nwhlie\n^a", keywords=["while", "whine"]) == [
        (7, "is 'whlie' a misspelling of 'while'?"),
        (7,),
        (1,),
    ]
