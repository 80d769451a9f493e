import pytest

from dragonet.optimizer.ir.reader import read_module
from dragonet.optimizer.ssa.verifier import MalformedError, verify_module

DIAMOND = """
    function main(%a, &p)
    entry:
      branch %a < 0 ? left : join
    left:
      %b = neg %a
      jump join
    join:
      %c = phi entry: %a, left: %b
      %d = add %c, 1
      return %d
    """


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("add %c, 1", "add %b, 1", "main, b2, add %4: uses a value that does not dominate it"),
        ("add %c, 1", "add %d, 1", "does not dominate"),
        ("entry: %a", "entry: %b", "does not dominate"),
        ("add %c, 1", "add %z, 1", "undefined"),
        ("add %c, 1", "add %c", "wrong number of arguments"),
        ("add %c, 1", "add %c, 9223372036854775808", "no shared word"),
        ("add %c, 1", "call @main(1)", "passes the wrong number"),
        ("add %c, 1", "call @other()", "does not exist"),
        ("entry: %a", "entry: &p", "wrong kind"),
        ("%d = add %c, 1", '%d = check %c < 1 else "no"', "wrong kind"),
        ("%b = neg %a", "&q = neg %a\n%b = neg %a", "wrong kind"),
        ("return %d", "jump entry", "the entry has a predecessor"),
        ("return %d", "return %d\nlost:\nreturn 0", "b3: is unreachable"),
    ],
)
def test_a_breach_is_named(right, wrong, complaint):
    verify_module(read_module(DIAMOND))
    with pytest.raises(MalformedError, match=complaint):
        verify_module(read_module(DIAMOND.replace(right, wrong)))


def test_an_edge_is_listed_at_both_ends():
    module = read_module(DIAMOND)
    module.functions["main"].blocks[2].predecessors.pop()
    with pytest.raises(MalformedError, match="one-way"):
        verify_module(module)


def test_aux_has_the_type_that_the_table_gives():
    module = read_module(DIAMOND)
    module.functions["main"].blocks[0].terminator.aux = None
    with pytest.raises(MalformedError, match="wrong type of aux"):
        verify_module(module)
