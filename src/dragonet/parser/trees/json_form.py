"""A parse tree as JSON."""

from dragonet.lexer.token import Token
from dragonet.parser.trees.tree import Tree, outline
from dragonet.text.json import write_json


def tree_to_json(tree: Tree) -> str:
    """A node has a rule and children, and a token a kind and a text. An absent part is null."""
    siblings: list[list[object]] = [[]]  # at each depth, those of the latest item
    for depth, _, item in outline(tree):
        del siblings[depth + 1 :]
        if isinstance(item, Tree):
            siblings.append([])
            siblings[depth].append({"rule": item.rule, "children": siblings[-1]})
        elif isinstance(item, Token):
            siblings[depth].append({"kind": item.kind, "text": item.text})
        else:
            siblings[depth].append(None if item is None else repr(item))
    return write_json(siblings[0][0])
