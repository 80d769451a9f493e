import os

import pytest

from tests.environment import FULL, real_grammar
from tests.explorer.samples import DANGLING_ELSE, EXPRESSIONS, PREDICTIVE, press, texts


@pytest.fixture
def parsing(explore, visit):
    def open_page(grammar, text, method):
        files = {"g.bnf": grammar, "in.txt": text}
        return visit(explore("g.bnf", "--input", "in.txt", "--method", method, files=files))

    return open_page


def moment(page):
    """The stack, the next token, the action, the cells read, and the nodes of the tree."""
    nodes = sorted(texts(page, "#parse-view .node:not(.unborn) text"))
    parts = (".stack span", ".tape:not(.stack) .current", ".action", "#parse-view .read")
    return *(" ".join(texts(page, part)) for part in parts), " ".join(nodes)


def test_stepping_through_an_lr_parse(parsing):
    page = parsing(EXPRESSIONS, "id * id", "slr")
    start = ("0", "id", "shift 5", "s5", "")
    assert moment(page) == start
    press(page, *["ArrowRight"] * 6)
    reducing = ("0 T2 *7 F10", "$", "reduce 3: T → T * F, go to 2", "2 r3", "* F F T id id")
    assert moment(page) == reducing
    assert texts(page, ".stack .current") == ["T2", "*7", "F10"]
    page.click("[aria-label^='Last step']")
    assert moment(page) == ("0 E1", "$", "accept", "acc", "* E F F T T id id")
    press(page, "ArrowRight", "ArrowLeft", "ArrowLeft")
    assert moment(page) == reducing
    page.fill("input[type=range]", "0")
    assert moment(page) == start


def test_stepping_through_an_ll_parse(parsing):
    page = parsing(PREDICTIVE, "id", "ll1")
    assert moment(page) == ("$ E", "id", "predict 1: E → T E'", "1", "E")
    press(page, "ArrowRight")
    assert moment(page) == ("$ E' T", "id", "predict 4: T → F T'", "4", "E E' T")
    press(page, "End")
    assert moment(page) == ("$", "$", "accept", "", "E E' F T T' id ε ε")


def test_a_general_method_shows_its_chart(parsing):
    page = parsing(DANGLING_ELSE, "if c then if c then x else x", "earley")
    assert "more than one tree" in page.text_content("#parse-view .diagnostic.warning")
    press(page, "ArrowRight", "ArrowRight")
    assert texts(page, "#parse-view .read") == ["2"]


def test_rules_sets_tables_and_automaton(explore, visit):
    page = visit(explore("g.bnf", files={"g.bnf": EXPRESSIONS}))
    assert texts(page, ".railroad figcaption") == ["E", "T", "F"]
    page.focus("[data-rule=F]")
    press(page, "Enter")
    assert texts(page, ".railroad.current figcaption") == ["F"]
    press(page, "2")
    assert texts(page, "#sets-view tbody tr >> nth=1 >> td") == ["no", "( id", "+ * ) $"]
    page.click("nav >> text=LL(1) table")
    contested = ["1: E → E + T\n2: E → T"] * 2 + ["3: T → T * F\n4: T → F"] * 2
    assert texts(page, "#ll-view .contested") == contested
    press(page, "4")
    assert page.get_attribute("#lr-view .reduce", "title") == "2: E → T"
    press(page, "5")
    assert page.locator("#automaton-view .node").count() == 12
    width = int(page.get_attribute("#automaton-view svg.graph", "width"))
    press(page, "+")
    assert int(page.get_attribute("#automaton-view svg.graph", "width")) > width
    page.reload()
    assert page.is_visible("#automaton-view") and not page.is_visible("#rules-view")


def test_a_conflict_has_its_example_its_trees_and_its_state(explore, visit):
    page = visit(explore("g.bnf", files={"g.bnf": DANGLING_ELSE}), "conflicts")
    assert "ambiguous" in page.text_content(".conflict h3")
    assert "if c then if c then x • else" in page.text_content(".conflict")
    assert [text.split()[0] for text in texts(page, ".readings figcaption")] == ["shift,", "reduce"]
    assert page.locator(".readings svg").count() == 2
    state = page.text_content(".conflict button")
    page.click(".conflict button")
    assert texts(page, ".node.current text")[0] == state
    page.click("text=By state")
    assert "(conflict)" in page.text_content(".card")


def test_a_conflict_of_many_actions_tells_the_first(explore, visit):
    rules = "".join(f"S -> A{n} y\nA{n} -> x\n" for n in range(8))
    page = visit(explore("g.bnf", files={"g.bnf": rules}), "conflicts")
    *reductions, rest = texts(page, ".readings figcaption")
    assert [text.split()[2] for text in reductions] == ["A0", "A1", "A2", "A3", "A4"]
    assert rest == "and 3 more reductions"
    assert texts(page, ".conflict .note")[0].startswith("shortest example")


def test_printing_shows_every_view(explore, visit):
    page = visit(explore("g.bnf", files={"g.bnf": DANGLING_ELSE}))
    assert page.pdf().startswith(b"%PDF")
    page.emulate_media(media="print")
    assert page.locator(".slot:visible").count() == 6
    assert page.is_visible(".conflict") and not page.is_visible("nav")
    assert "State 1" in page.inner_text(".on-paper")


def test_markup_in_tokens_and_names_stays_text(explore, visit):
    words = ["</script>", "<!--", "<img/src=x>", 'a"b', "\\", "\\N", "&lt;", "]]>", "${x}"]
    name = "<b>\"'\\&.bnf" if os.name == "posix" else "&.bnf"
    files = {name: f"S -> S S | {' '.join(words)}\n", "in.txt": " ".join(words)}
    page = visit(explore(name, "--input", "in.txt", files=files))
    assert page.text_content("h1") == name
    assert texts(page, ".tape:not(.stack) span") == [*words, "$"]
    press(page, "End", *"123456")
    places = [
        "#parse-view .node text",
        ".railroad text",
        "#lr-view th",
        "#automaton-view .edge text",
    ]
    for place in places:
        assert set(words) <= set(texts(page, place)), place
    assert all(word in page.text_content(".conflict") for word in words)
    assert page.locator("img, b:not(.links b)").count() == 0


def test_a_thousand_states_are_shown_one_at_a_time(explore, visit):
    chains = (f"k{n} " + " ".join("abcdefghij") for n in range(100))
    files = {"g.bnf": f"S -> {' | '.join(chains)}\n", "in.txt": "k99 a b c d e f g h i j"}
    page = visit(explore("g.bnf", "--input", "in.txt", files=files))
    press(page, "End", "ArrowLeft")
    assert texts(page, "#parse-view .read") == ["r100"]
    assert page.locator("#parse-view tbody tr").count() <= 100
    press(page, "5")
    assert page.locator("#automaton-view svg.graph").count() == 0
    page.click(".links button:has(span:text-is('k7'))")
    assert texts(page, ".card .row")[0].startswith("S → k7 • a b")
    page.click(".links:first-child button")
    assert texts(page, ".card h3") == ["State 0"]


@pytest.mark.skipif(not FULL, reason="a large grammar")
def test_ruby(explore, visit):
    page = visit(explore(real_grammar("mruby/mruby", "mrbgems/mruby-compiler/core/parse.y")))
    press(page, *"123465")
    assert page.locator("#automaton-view option").count() == 1084
