import re
import subprocess
import sys
from itertools import product
from random import Random
from textwrap import dedent

import pytest

from dragonet import GrammarError, ParseError, Parser, Token
from dragonet.emit.python.descent import descent_source
from dragonet.emit.python.skeletons.descent import Descent, DescentMethod
from dragonet.grammar.expansion import expand_for_ll
from dragonet.parser.compiling import compile_scanner, make_grammar_data
from dragonet.parser.interface import BaseParser
from dragonet.parser.ll.table import LlTable
from tests.grammar import textbook
from tests.grammar.support import language, read
from tests.grammar.test_tree_construction import details, ll1_grammars, outline

CALCULATOR = """
exp    = [ sign:"-" ] term { ("+" | "-") term } ;
?term  = number+ | "(" exp ")" -> group ;
number = N ;
N = /[0-9]+/ ;
%skip " " ;
"""
WIDE = " | ".join(f'"k{n}" "a"' for n in range(400))


def source_of(grammar):
    return descent_source(LlTable(expand_for_ll(grammar)))


def descent_parser(grammar):
    """The generated rules, on the library's own copy of what they stand on."""
    bnf, namespace = expand_for_ll(grammar), {"Descent": Descent}
    exec(source_of(grammar), namespace)
    scanner = compile_scanner(bnf, None)
    tables = make_grammar_data(bnf, scanner), scanner, LlTable(bnf).packed
    return BaseParser(DescentMethod(namespace["Rules"], *tables))


def outcome(parser, text):
    try:
        tree = parser.parse(text)
    except ParseError as error:
        return error.span.start, error.expected
    return tree if isinstance(tree, Token) else details(tree)


def test_the_code_reads_like_the_grammar():
    assert source_of(read(CALCULATOR)) == dedent("""\
        class Rules(Descent):
            # exp = [ sign:"-" ] term { ("+" | "-") term }
            def parse_exp(self):
                node = self.begin()
                if self.at('"-"'):
                    node.add(self.match('"-"'), 'sign')
                else:
                    node.add_absent('sign')
                node.add((yield self.parse_term()))
                while self.at('"-"', '"+"'):
                    node.add(self.match('"+"', '"-"'))
                    node.add((yield self.parse_term()))
                return self.finish(node, 'exp')

            # term = number+
            #      | "(" exp ")"
            def parse_term(self):
                node = self.begin()
                if self.at('N'):
                    while True:
                        node.add(self.parse_number())
                        if not self.at('N'):
                            break
                    return self.finish(node, 'term', collapses=1)
                if self.at('"("'):
                    self.match('"("')
                    node.add((yield self.parse_exp()))
                    self.match('")"')
                    return self.finish(node, 'group')
                self.fail()

            # number = N
            def parse_number(self):
                node = self.begin()
                node.add(self.match('N'))
                return self.finish(node, 'number')

            STARTS = {'exp': parse_exp}
    """)


def test_descent_agrees_with_the_table_on_trees_and_errors():
    for grammar in [read(textbook.EXPRESSIONS_FOR_LL, "bnf"), *ll1_grammars(120)]:
        generated, table = descent_parser(grammar), Parser(grammar.source, "ll1")
        sentences = sorted(language(grammar, 3))[:25]
        for words, extra in product(sentences, ["", "a", "b"]):
            text = " ".join([*words[: len(words) - (extra == "b")], extra])
            assert outcome(generated, text) == outcome(table, text), (grammar.source.text, text)


def test_descent_recovers_as_the_table_does():
    random = Random(4)
    for grammar in [read(textbook.EXPRESSIONS_FOR_LL, "bnf"), *ll1_grammars(40)]:
        parsers = descent_parser(grammar), Parser(grammar.source, "ll1")
        words = [terminal.text or "?" for terminal in grammar.terminals.values()]
        for length in range(8):
            text = " ".join(random.choices([*words, "?"], k=length))
            ours, theirs = (parser.parse(text, recover=True) for parser in parsers)
            assert (repr(ours.tree), ours.errors) == (repr(theirs.tree), theirs.errors)


def test_a_declared_dangling_else_goes_to_the_nearest_if():
    parser = descent_parser(read('s = "if" s [ "else" s ] | "x" ; %expect 1 ; %skip " " ;'))
    assert outline(parser.parse("if if x else x")) == "s(s(s(x) s(x)) -)"


@pytest.mark.parametrize("rules", ['s = [ [ "a" ] ] "a" ;', 's = t "a" ; t = [ "a" ] | ;'])
def test_a_declared_conflict_with_two_ways_to_be_empty(rules):
    grammar = read(f"{rules} %expect 2 ;")
    generated, table = descent_parser(grammar), Parser(grammar.source, "ll1")
    for text in ["", "a", "aa", "aaa"]:
        assert outcome(generated, text) == outcome(table, text)


def test_depth_is_not_limited_and_actions_run():
    actions = {"N": int, "number": abs, "group": abs, "exp": lambda sign, *terms: terms[0] + 1}
    text = "(" * 5000 + "7" + ")" * 5000
    assert descent_parser(read(CALCULATOR)).parse(text, actions=actions) == 5008


@pytest.mark.parametrize("length", [1, 2, 3, 4, 1500])
def test_a_chain_of_calls_of_any_length(length):
    rules = "".join(f"r{n} = r{n + 1} ;" for n in range(length))
    grammar = read(f'{rules} r{length} = "x" ;')
    assert descent_parser(grammar).parse("x") == Parser(grammar.source, "ll1").parse("x")


@pytest.mark.parametrize("rule", ["a", "b", "c"])
def test_what_an_action_gives_or_raises_passes_as_it_is(rule):
    parser = descent_parser(read('a = b ; b = c ; c = "x" ;'))
    generator = (n for n in range(3))
    actions = dict.fromkeys("abc", lambda child: child) | {rule: lambda child: generator}
    assert list(parser.parse("x", actions=actions)) == [0, 1, 2]
    with pytest.raises(StopIteration):
        parser.parse("x", actions={rule: lambda child: next(generator)})
    with pytest.raises(RuntimeError):
        parser.parse("x", actions={rule: lambda child: [*(next(generator) for _ in "x")]})


@pytest.mark.parametrize("recover", [False, True])
def test_a_rule_that_repeats_the_end_of_the_input_is_stopped(recover):
    grammar = read("%token A\n%token END 0\n%%\ns: END s | A ;", "y")
    for parser in descent_parser(grammar), Parser(grammar.source, "ll1", notation="y"):
        with pytest.raises(ParseError, match=r"1:1: .* take it again and again"):
            parser.parse("", recover=recover)


def test_recovery_does_not_read_its_repair_another_way():
    grammar = read('s = { "a" } "b"? "a" "c" ; %expect 1 ;')
    ours, theirs = (
        parser.parse("aa", recover=True)
        for parser in (descent_parser(grammar), Parser(grammar.source, "ll1"))
    )
    assert (repr(ours.tree), ours.errors) == (repr(theirs.tree), theirs.errors)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('e = e "+" "n" | "n" ;', "left-recursive"),
        ("s = " + "".join(f'{{ "k{n}" ' for n in range(21)) + "}" * 21 + ";", "too deep"),
        ("s = " + "".join(f'"p" ({WIDE} | "o{n}" ' for n in range(3)) + ")))" + ";", "too large"),
    ],
    ids=["left-recursive", "deep", "wide"],
)
def test_refusals(text, message):
    with pytest.raises(GrammarError, match=message):
        source_of(read(text))


def test_the_module_stands_alone_and_names_stay_text(cli, tmp_path):
    grammar, module = tmp_path / "g.bnf", tmp_path / "generated.py"
    grammar.write_text("class -> E' '''\"\"\"\\ E\nE' -> \"\\nimport\" | ε\nE -> {x}\ne -> y")
    assert cli("generate", grammar, "--method", "ll1", "-o", module).status == 0

    def run(text):
        command = [sys.executable, "-I", "-S", module]
        return subprocess.run(command, input=text, capture_output=True, text=True)

    assert "{x}" in run("'''\"\"\"\\ {x}").stdout
    assert re.findall(r"<stdin>:1:(\d+): error", run("y '''\"\"\"\\ y").stderr) == ["1", "11"]
