import re
from itertools import combinations
from xml.etree import ElementTree

from hypothesis import given, settings
from hypothesis import strategies as st

from dragonet import Source
from dragonet.explorer.railroad import railroad
from dragonet.grammar.reading import read_grammar

FORMS = ["{} {}", "( {} | {} )", "[ {} ] {}", "{{ {} | {} }}", "( {} {} )+"]

bodies = st.recursive(
    st.sampled_from(['"a"', '"a longer one"', "rule"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=10,
)


def boxes(root):
    pending = [(root, 0, 0)]
    while pending:
        element, x, y = pending.pop()
        dx, dy = map(float, re.findall(r"[-\d.]+", element.get("transform", "0 0")))
        pending += ((child, x + dx, y + dy) for child in element)
        if element.tag.endswith("rect"):
            top = y + float(element.get("y"))
            yield x, top, x + float(element.get("width")), top + float(element.get("height"))


@settings(max_examples=60)
@given(bodies)
def test_each_symbol_has_a_place_of_its_own_in_the_picture(body):
    [rule] = read_grammar(Source(f'rule = "a" | {body} ;', "g.ebnf")).rules
    root = ElementTree.fromstring(railroad(rule.alternatives, {"rule"}))
    x, y, width, height = map(float, root.get("viewBox").split())
    found = list(boxes(root))
    assert len(found) == 1 + len(re.findall(r'"[^"]*"|rule', body))
    for left, top, right, bottom in found:
        assert x <= left < right <= x + width and y <= top < bottom <= y + height
    for a, b in combinations(found, 2):
        assert a[2] < b[0] or b[2] < a[0] or a[3] < b[1] or b[3] < a[1]
