from dragonet.emit.python.bundling import bundle


def run(*names):
    library = bundle(*names)
    namespace = {"__name__": "cut"}
    exec("\n".join(library), namespace)
    return library, namespace


def test_only_what_is_used_is_taken():
    _, names = run("dragonet.text.spelling.suggest")
    assert names["suggest"]("whlie", ["while"]) == "while"
    assert "describe_character" not in names


def test_imports_inside_functions_are_followed():
    library, names = run("dragonet.text.diagnostics.Diagnostic")
    assert "from dragonet" not in library.code
    assert str(names["Diagnostic"]("wrong")) == "error: wrong"


def test_names_that_clash_are_kept_apart():
    _, names = run(
        "dragonet.parser.grammar_data.END", "dragonet.parser.input.streams.ScannerStream"
    )
    assert (names["END"], names["END_LEXER_TABLES_MODEL"]) == (0, -3)
