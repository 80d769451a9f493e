import pytest

from dragonet.lir import read_text
from dragonet.optimizer.ir.layout import Layout
from dragonet.optimizer.ir.model import Op
from dragonet.optimizer.ssa.translation import construct
from tests.optimizer.figures import figure, listing

LENGTH = """
struct Node {
  value: int
  next: &Node
}
fn main() -> int {
let _inner1:&&Node, count:int, more:int, node:&Node, one:int, unused:int
entry:
  one = $const 1
  node = $alloc_single Node
  $jump head
head:
  more = $cmp ne node __NULL
  $branch more body done
body:
  unused = $arith add unused one
  count = $arith add count one
  _inner1 = $gfp node Node::next
  node = $load _inner1
  $jump head
done:
  $ret count
}
"""


def test_variables_become_phis_and_inner_pointers_become_accesses():
    module = construct(read_text(LENGTH))
    assert module.layouts == [Layout(fields=2, references=(0,))]
    assert listing(module) == listing(
        figure("""
        function main()
        start:
          jump entry
        entry:
          &first = new 3 words with header -1
          store 0 to reference &first in Node.next
          store 0 to &first+8 in Node.value
          jump head
        head:
          &node = phi entry: &first, body: &next
          %count = phi entry: 0, body: %more
          branch &node != 0 ? body : done
        body:
          %more = add %count, 1
          check &node != 0 else NIL
          &next = load reference &node in Node.next
          jump head
        done:
          return %count
        """)
    )


def test_fixed_roots_are_parameters_then_locals_by_name():
    program = read_text("""
        fn f(z:[int], n:int, y:&int) -> int {
        let _inner1:&int, b:&int, a:&int, g:&() -> int
        entry:
          a = $copy y
          b = $copy __NULL
          _inner1 = $gep z n [true]
          $ret n
        }
        """)
    function = construct(program, fixed_roots=True).functions["f"]
    z, _, y = function.parameters
    stores = [v for block in function.blocks for v in block.values if v.op is Op.SET_ROOT]
    assert function.fixed_roots == 4
    assert [store.aux for store in stores] == [0, 1, 2, 3]
    assert [store.args[0] for store in stores[:2]] == [z, y]
    assert stores[2].args[0].aux == 1


@pytest.mark.parametrize(
    ("name", "parameter", "call", "is_open"),
    [
        ("print_num", "int", "$dragonet_print_num(0)", False),
        ("c", "int", "$c(0) foreign", False),
        ("c", "[int]", "$c(0) foreign", True),
        ("c", "[&Hook]", "$c(0) collects foreign", True),
    ],
)
def test_c_collects_only_if_it_can_reach_a_function(name, parameter, call, is_open):
    module = construct(
        read_text(f"""
        extern {name}: ({parameter}) -> int
        struct Hook {{
          run: &() -> int
        }}
        fn main() -> int {{
        let x:{parameter}, r:int
        entry:
          r = $call {name}(x)
          $ret r
        }}
        """)
    )
    assert f"call {call}\n" in listing(module)
    assert module.is_open == is_open
