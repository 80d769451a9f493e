import pytest

from dragonet import Source
from dragonet.driver.units import Unit
from tests.environment import FULL, ROOT, tool
from tests.explorer.samples import LISTS, press, texts

EVERY_PANE = "source,tokens,tree,lir,ssa,cfg,tiles,liveness,interference,assembly"


@pytest.fixture
def lists(explore, visit):
    return lambda views, *options: visit(explore("p.cb", *options, files={"p.cb": LISTS}), views)


def lit(page, pane):
    return " ".join(" ".join(texts(page, f"#{pane}-view .lit")).split())


def open_panes(page):
    return texts(page, ".slot:not([hidden]) h2")


def is_in_view(page, selector):
    frame = (
        page.locator(selector).first.locator("xpath=ancestor::*[@class='scroll']").bounding_box()
    )
    box = page.locator(selector).first.bounding_box()
    return frame["y"] <= box["y"] <= frame["y"] + frame["height"] - box["height"]


def test_choosing_panes(lists):
    page = lists("")
    assert open_panes(page) == ["Source", "Control flow", "Assembly"]
    page.click("nav >> text=Tokens")
    press(page, "6", "0", "4")
    assert open_panes(page) == ["Source", "Tokens", "LIR"]
    press(page, "5")
    assert page.get_attribute(":focus", "aria-label") == "SSA form"
    page.reload()
    assert texts(page, "nav [aria-pressed=true] kbd") == ["1", "2", "4", "5"]


def test_a_line_lights_what_came_from_it(lists):
    page = lists(EVERY_PANE, "-O0", "--target", "x86_64")
    page.hover("#source-view [data-line='15']")
    assert "i + 1 ;" in " ".join(text.split()[-1] for text in texts(page, "#tokens-view .lit"))
    assert "Assign" in lit(page, "tree") and "Binary +" in lit(page, "tree")
    for pane in ("lir", "ssa", "cfg", "tiles", "liveness", "assembly"):
        assert "add" in lit(page, pane) or "lea" in lit(page, pane), pane
    page.hover("h1")
    assert page.locator(".lit").count() == 0


def test_holding_a_line_turns_to_its_function(lists):
    page = lists("source,ssa,liveness,assembly", "-O0")
    assert texts(page, "[aria-label=Function] option:checked") == ["main", "main"]
    press(page, *["ArrowDown"] * 6, "ArrowUp")
    assert lit(page, "source") == "node.item = item;"
    assert texts(page, "[aria-label=Function] option:checked") == ["push", "push"]
    assert "Node.item" in lit(page, "ssa")
    page.hover("#source-view [data-line='13']")
    assert lit(page, "source") == "node.item = item;"
    page.click("#assembly-view [data-line='17'] >> nth=0")
    assert lit(page, "source") == "return scrap.item;"
    press(page, "Escape")
    page.hover("h1")
    assert page.locator(".lit").count() == 0


def test_stepping_through_the_passes(lists):
    page = lists("ssa,cfg")
    assert page.locator("ins, del").count() == 0
    press(page, "ArrowRight")
    assert texts(page, "[aria-label='After the pass'] option:checked") == ["value-numbering"] * 2
    assert any("mul 6, 7" in row for row in texts(page, "del"))
    assert any("42" in row for row in texts(page, "ins"))
    assert any("42" in row for row in texts(page, "#cfg-view text.added"))
    page.click("text=By block")
    press(page, "ArrowRight")
    assert page.is_visible(".card") and not page.is_visible("svg.graph")
    page.select_option("#ssa-view [aria-label=Function]", "push")
    press(page, "End")
    assert "push is gone" in page.text_content("#cfg-view .placeholder")


def test_the_interference_graph_is_coloured(lists):
    page = lists("interference", "-O1")
    fills = page.evaluate(
        """() => Object.fromEntries([...document.querySelectorAll(".node:has(ellipse)")].map(
          node => [node.dataset.name, getComputedStyle(node.querySelector("ellipse")).fill]))"""
    )
    solid = page.locator(".edge:not(:has([stroke-dasharray]))").all()
    pairs = [edge.get_attribute("data-name").split("--") for edge in solid]
    assert pairs and all(fills[one] != fills[other] for one, other in pairs)
    page.click(f".node[data-name={pairs[0][0]}]")
    page.click("text=By temporary")
    assert pairs[0][1] in texts(page, ".links b")


def test_stepping_through_a_collection(lists):
    tool("cc")
    page = lists("", "--heap-words", "40")
    assert open_panes(page) == ["Source", "Heap"]
    assert [page.locator(f".object.{space}").count() for space in ("from", "to")] == [6, 0]
    press(page, "ArrowRight")
    assert page.text_content(".sentence").startswith("The root list of push points at the Node")
    assert texts(page, ".moved .remark") == ["moved to 0"]
    assert "new Node" in lit(page, "source")
    press(page, "End")
    assert [page.locator(f".object.{state}").count() for state in ("to", "garbage")] == [4, 2]
    assert texts(page, ".marker text") == ["scan, free"]
    assert texts(page, ".object.to .value.from") == []


def test_tiger_with_markup_in_its_text(explore, visit):
    line = r'print("</script><!-- \" \\N &lt;") /* <img src=x> */'
    page = visit(explore("<i>.tig", files={"<i>.tig": line}), EVERY_PANE)
    assert page.text_content("h1") == "<i>.tig"
    assert texts(page, "#source-view .row") == [line]
    for pane in ("tokens", "tree", "lir", "ssa", "cfg"):
        assert "/script><!--" in page.text_content(f"#{pane}-view"), pane
    assert page.locator("img, i").count() == 0


@pytest.mark.parametrize("form", ["lir", "lirj", "astj"])
def test_the_other_forms_of_a_program(explore, visit, form):
    unit = Unit(Source(LISTS, "p.cb"), "cb")
    text = unit.listing("ast" if form == "astj" else form)
    page = visit(explore(f"p.{form}", "-O1", files={f"p.{form}": text}), EVERY_PANE)
    assert "Tokens" not in open_panes(page)
    assert ("Tree" in open_panes(page)) == (form == "astj")
    assert "main:" in texts(page, "#assembly-view .row")


def test_a_long_function_is_shown_a_block_at_a_time(explore, visit):
    count = 2000 if FULL else 150
    tests = "".join(f"if n < {k} {{ n = n + print_num({k}); }}\n" for k in range(count))
    text = f"extern print_num: (int) -> int; fn main() -> int {{ let n: int;\n{tests}return n; }}"
    page = visit(explore("p.cb", "-O0", files={"p.cb": text}))
    assert page.locator("svg.graph").count() == 0
    page.click(f"#source-view [data-line='{count}']")
    assert f"< {count - 2}" in lit(page, "cfg")
    assert is_in_view(page, "#assembly-view .lit")


@pytest.mark.skipif(not FULL, reason="every pass of every function")
def test_every_version_of_every_function_shows(explore, visit):
    page = visit(explore(ROOT / "examples/sort.tig", "--gc", "refcount"), "ssa,cfg")
    for name in texts(page, "#ssa-view [aria-label=Function] option"):
        page.select_option("#ssa-view [aria-label=Function]", name)
        press(page, "Home")
        for _ in range(int(page.get_attribute("#ssa-view input", "max"))):
            press(page, "ArrowRight")
            assert page.locator("ins, del, .placeholder").count()
