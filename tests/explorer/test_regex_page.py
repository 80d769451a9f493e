import random

import pytest

from dragonet import Regex
from tests.explorer.samples import press, texts

AUTOMATA = ("nfa", "dfa", "minimal", "derivatives")


def active(page, automaton):
    return texts(page, f"#{automaton}-view .node.current text")


def test_typing_runs_every_automaton(explore, visit):
    page = visit(explore("--regex", "(a|b)*abb"))
    assert page.input_value("#string") == "abb"
    press(page, "/", "Control+a", "b", "a")
    assert texts(page, ".runner .badge") == ["does not match"]
    assert sorted(active(page, "nfa")) == list("1234678")
    assert [active(page, each) for each in AUTOMATA[1:]] == [["B"], ["B"], ["1"]]
    press(page, "b", "b")
    assert texts(page, ".runner .badge") == ["matches"]
    assert texts(page, ".status .badge") == ["accepting"] * 4
    press(page, "Escape", "Home", "ArrowRight")
    assert texts(page, ".tape .current") == ["b"]
    assert active(page, "dfa") == ["C"]
    assert page.locator("#dfa-view .edge.current").get_attribute("data-name") == "0->2"
    page.click("#dfa-view >> text=Table")
    assert texts(page, "#dfa-view tr.current td")[1] == "C"


def test_play_runs_to_the_end_and_stops(explore, visit):
    page = visit(explore("--regex", "abc"))
    page.clock.install()
    press(page, "/", "Enter")
    page.clock.run_for(10_000)
    assert texts(page, ".count") == ["3 / 3"]
    press(page, "Escape", "Home")
    page.clock.run_for(10_000)
    assert texts(page, ".count") == ["0 / 3"]


@pytest.mark.parametrize("pattern", [r"(^a|\bé|[^a ]$| )*\B.?", "(a*|😀+)*\n?(É| )"])
def test_the_page_runs_as_python_does(explore, visit, pattern):
    page = visit(explore("--regex", pattern, "-i"))
    regex, choose = Regex(pattern, ignore_case=True), random.Random(1)
    views = [regex.nfa(), regex.dfa(), regex.minimal_dfa()]
    if "^" in pattern:
        assert "anchor" in page.text_content("#derivatives-view .diagnostic")
    else:
        views.append(regex.derivative_dfa())
    strings = ["".join(choose.choices("aé 😀\n", k=choose.randrange(5))) for _ in range(40)]
    seen = page.evaluate(
        """strings => strings.map(string => {
          const field = document.getElementById("string");
          field.value = string;
          field.dispatchEvent(new Event("input"));
          const rows = slot => [...slot.querySelectorAll("tr.current")].map(r => r.sectionRowIndex);
          const verdict = document.querySelector(".runner .badge").textContent;
          return [verdict === "matches", ...[...document.querySelectorAll(".slot")].map(rows)];
        })""",
        strings,
    )
    for string, (matches, *states) in zip(strings, seen, strict=True):
        assert matches == bool(regex.fullmatch(string)), string
        assert states[: len(views)] == [list(view.run(string)[-1]) for view in views], string


def test_a_large_automaton_is_shown_a_state_at_a_time(explore, visit):
    page = visit(explore("--regex", "(a|b)*a(a|b){7}"), "minimal")
    assert page.locator("svg.graph").count() == 0
    page.fill("#string", "")
    assert texts(page, ".card h3") == ["State A"]
    assert texts(page, ".links:last-child b") == ["B", "A"]
    page.click(".links:last-child button:has(span:text-is('a'))")
    assert texts(page, ".card h3") == ["State B"]


def test_an_automaton_over_the_limit_leaves_the_others_running(explore, visit):
    page = visit(explore("--regex", "(a|b)*a(a|b){12}"))
    assert "a page takes up to" in page.text_content("#dfa-view .diagnostic")
    page.fill("#string", "a" * 13)
    assert texts(page, ".runner .badge") == ["matches"]


def test_markup_in_a_pattern_stays_text(explore, visit):
    page = visit(explore("--regex", r'</script><!--"\\&lt;\$title'))
    assert page.text_content("h1") == r'</script><!--"\\&lt;\$title'
    assert page.input_value("#string") == r'</script><!--"\&lt;$title'
    assert texts(page, ".runner .badge") == ["matches"]
    assert {"<", '"', "&"} <= set(texts(page, "#dfa-view .edge text"))


def test_themes_and_the_list_of_keys(explore, visit):
    page = visit(explore("--regex", "a"))

    def ground():
        return page.evaluate("getComputedStyle(document.body).backgroundColor")

    light = ground()
    page.emulate_media(color_scheme="dark")
    assert ground() != light
    press(page, "t")
    assert ground() == light
    press(page, "?")
    assert page.is_visible("dialog")
    press(page, "t", "Escape")
    assert not page.is_visible("dialog") and ground() == light
