import copy
import pickle

from dragonet import Token, Tree
from tests.parser.parsers import JSON, WORDS, brief, each_engine, in_full

SUMS = '?e = left:e "+" right:NUMBER -> add | NUMBER | "(" [ NAME ] ")" -> unit ;' + WORDS
ONE, TWO = Token("NUMBER", "1"), Token("NUMBER", "2")


@each_engine
def test_equality_ignores_places_in_the_text(make):
    parse = make(SUMS).parse
    assert parse("1+2") == parse(" 1 + 2") == Tree("add", [ONE, TWO])
    assert hash(parse("1+2")) == hash(Tree("add", [ONE, TWO]))
    assert parse("1+2") not in (parse("1+3"), parse("1+2+2"), Tree("add", [ONE]), "add")


def test_equality_sees_where_a_node_ends():
    assert Tree("a", [Tree("b", [ONE]), TWO]) != Tree("a", [Tree("b", [ONE, TWO])])


@each_engine
def test_match(make):
    match make(SUMS).parse("1+2+3"):
        case Tree("add", [Tree("add", left=Token("NUMBER", first)), _], right=last):
            assert (first, int(last), float(last), str(last)) == ("1", 3, 3.0, "3")
        case other:
            raise AssertionError(other)


@each_engine
def test_repr_makes_the_tree_again(make):
    tree = make(JSON).parse('[[], [[1], {"a": [true]}], 2, {}]')
    assert eval(repr(tree)) == tree
    assert (
        repr(make(SUMS).parse("()+1"))
        == "Tree('add', [Tree('unit', [None]), Token('NUMBER', '1')])"
    )


@each_engine
def test_pretty(make):
    assert str(make(SUMS).parse("()+1")) == "add\n  left: unit\n    None\n  right: NUMBER '1'"


@each_engine
def test_copies_keep_spans_and_names(make):
    tree = make(SUMS).parse("(a) +\n 1")
    for twin in pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree):
        assert in_full(twin) == in_full(tree)
        assert twin.right.span.line == 2


@each_engine
def test_searches_go_in_the_order_of_the_text(make):
    tree = make(JSON).parse('[[1, {"a": 2}], [3]]')
    assert [node.span.start for node in tree.find("array", "pair")] == [0, 1, 6, 16]
    assert [token.text for token in tree.tokens()] == ["1", '"a"', "2", "3"]
    assert tree[0] is tree.children[0]


@each_engine
def test_picture_keeps_text_as_text(make):
    dot = make(JSON).parse(r'["\\<b>"]').picture().dot()
    assert '"0" -- "1"' in dot
    assert r"""STRING '\"\\\\\\\\<b>\"'""" in dot


def test_a_token_can_stand_for_its_text():
    plus = Token('"+"', "+")
    assert (plus == "+", "+" in {plus}, {"+": 1}[plus], f"{plus:>2}") == (True, True, 1, " +")
    assert plus not in ("-", Token("OTHER", "+"))


@each_engine
def test_children_can_be_replaced(make):
    parser = make("s = first:t t ; t = NAME ;" + WORDS)
    tree = parser.parse("a b")
    twin = copy.copy(tree)
    assert twin.first is tree.first
    twin.children.pop()
    tree[1].children = ["c"]
    assert (brief(tree), brief(twin)) == ("s(t(a) t('c'))", "s(t(a))")
    tree.children = []
    assert (tree.children, tree.named) == ([], {})
