import json

import pytest

from dragonet.grammar.analysis.sentences import Shortest
from dragonet.grammar.expansion import expand
from dragonet.grammar.sampling import Sampler, sample_sentences
from dragonet.text.errors import GrammarError
from tests.grammar.support import language, random_bnf, random_grammars, read

JSON = r"""
value  = object | array | STRING | NUMBER | "true" | "false" | "null" ;
object = "{" [ pair { "," pair } ] "}" ;
pair   = STRING ":" value ;
array  = "[" [ value { "," value } ] "]" ;
STRING = /"([^"\\]|\\n)*"/ ;
NUMBER = /-?[1-9][0-9]*(\.[0-9]+)?/ ;
%skip /[ \t\r\n]+/ ;
"""


def test_shortest_and_random_sentences_are_in_the_language():
    for grammar in random_grammars(random_bnf, 150):
        bnf, sentences = expand(grammar), language(grammar, 5)
        shortest, sampler = Shortest(bnf).sentence(bnf.starts), Sampler(bnf)
        assert len(shortest) == min(map(len, sentences))
        for sentence in [shortest, *(sampler.sentence(5) for _ in range(5))]:
            assert tuple(bnf.names[terminal] for terminal in sentence) in sentences


def test_samples_are_distinct_real_texts_and_seeded():
    samples = sample_sentences(read(JSON), 30)
    assert {list, dict} <= {type(json.loads(sample)) for sample in samples}
    assert len(set(samples)) == 30
    assert samples == sample_sentences(read(JSON), 30) != sample_sentences(read(JSON), 30, seed=1)


def test_a_small_language_is_listed_whole_but_for_error():
    assert sorted(sample_sentences(read('s = "a" | "b" | error ;'), 10)) == ["a", "b"]


def test_a_sampled_name_is_no_keyword():
    assert sample_sentences(read('s = NAME ; t = "a" ; NAME = /[ab]/ ;'), 1) == ["b"]


def test_gaps_follow_the_mode():
    text = """s = "x" OPEN "a" "a" CLOSE "x" ; OPEN = "<" -> push tag ; %skip " " ;
              %mode tag ; A = "a" ; CLOSE = ">" -> pop ;"""
    assert sample_sentences(read(text), 1) == ["x <aa> x"]


def test_without_a_lexer_tokens_are_names():
    assert sample_sentences(read("%token NUM\n%%\ns: NUM '+' NUM", "y"), 1) == ["NUM + NUM"]


def test_an_exponential_sentence_is_refused():
    text = "".join(f"A{i} -> A{i + 1} A{i + 1}\n" for i in range(80)) + "A80 -> x"
    with pytest.raises(GrammarError, match="over the limit"):
        sample_sentences(read(text, "bnf"), 1)


def test_tokens_that_a_hook_makes_are_names():
    assert sample_sentences(read("s = INDENT DEDENT ; %token INDENT DEDENT ;"), 1) == [
        "INDENT DEDENT"
    ]


def test_the_input_does_not_end_in_the_middle():
    grammar = read("%token END 0 A EOL\n%%\ns: line | s line; line: A END | A EOL;", "y")
    assert all(set(text.split()) == {"A", "EOL"} for text in sample_sentences(grammar, 5))
