"""JSON and cflat in PLY, which has no trees of its own: its actions make values."""

import re
from types import SimpleNamespace

from ply import lex, yacc

from examples.json.read_json import Values


def _parser(tokens, lexer_rules, productions, precedence=()):
    """A function from text to value. `productions` pairs the text of rules with an action."""
    module = SimpleNamespace(__file__=__file__, tokens=tokens, precedence=precedence, **lexer_rules)
    module.start = productions[0][0].split()[0]
    module.t_error = module.p_error = _fail
    for number, (rules, action) in enumerate(productions):
        setattr(module, f"p_{number:02}", _documented(action, rules))
    lexer = lex.lex(module)
    parser = yacc.yacc(module=module, debug=False, write_tables=False, errorlog=yacc.NullLogger())
    return lambda text: parser.parse(text, lexer)


def _documented(function, text):
    """A copy of `function` with `text` as its docstring, which is where PLY reads a rule."""
    copy = type(function)(function.__code__, function.__globals__, closure=function.__closure__)
    copy.__doc__ = text
    return copy


def _fail(token):
    raise SyntaxError(token)


def _pass(p):
    p[0] = p[1]


def _begin_list(p):
    p[0] = p[1:]


def _extend_list(p):
    p[0] = p[1]
    p[0].append(p[len(p) - 1])


def _node(p):
    p[0] = tuple(p[1:])


def json_parser():
    values, constants = Values(), {"true": True, "false": False, "null": None}

    def string(token):
        token.text = token.value
        token.value = values.STRING(token)
        return token

    def number(token):
        token.text = token.value
        token.value = values.NUMBER(token)
        return token

    def constant(p):
        p[0] = constants[p[1]]

    def make_object(p):
        p[0] = dict(p[2]) if len(p) == 4 else {}

    def array(p):
        p[0] = p[2] if len(p) == 4 else []

    def pair(p):
        p[0] = p[1], p[3]

    rules = {
        "literals": "{}[],:",
        "t_ignore": " \t\r\n",
        "t_WORD": "true|false|null",
        "t_STRING": _documented(
            string, r'"(?:[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*+"'
        ),
        "t_NUMBER": _documented(number, r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"),
    }
    productions = [
        ("value : STRING \n | NUMBER", _pass),
        ("value : WORD", constant),
        ("value : '{' '}' \n | '{' pairs '}'", make_object),
        ("value : '[' ']' \n | '[' values ']'", array),
        ("pair : STRING ':' value", pair),
        ("pairs : pair \n values : value", _begin_list),
        ("pairs : pairs ',' pair \n values : values ',' value", _extend_list),
    ]
    return _parser(["STRING", "NUMBER", "WORD"], rules, productions)


_KEYWORDS = "struct extern fn let int return break continue while if else new nil not and or"
_CFLAT_NODES = """
    program : items
    item : STRUCT NAME '{' declarations '}' | EXTERN NAME ':' signature ';'
    item : FN NAME '(' declarations ')' ARROW type '{' lets statements '}'
    declaration : NAME ':' type
    let : LET locals ';' | LET ';'
    local : declaration | declaration '=' exp
    type : INT | NAME | '&' type | '[' type ']' | signature
    signature : '(' ')' ARROW type | '(' types ')' ARROW type
    statement : exp '=' exp ';' | exp ';' | RETURN exp ';' | BREAK ';' | CONTINUE ';'
    statement : WHILE exp block
    conditional : IF exp block | IF exp block ELSE block | IF exp block ELSE conditional
    block : '{' statements '}'
    exp : exp '?' exp ':' exp | exp AND exp | exp OR exp | exp ORDER exp
    exp : exp '+' exp | exp '-' exp | exp '*' exp | exp '/' exp | '-' exp %prec NOT | NOT exp
    exp : exp '[' exp ']' | exp '.' NAME | exp '.' '*' | exp '(' ')' | exp '(' exps ')'
    exp : NEW type | '[' type ';' exp ']' | '(' exp ')' | NIL
"""
_CFLAT_PASSES = "exp : NAME | NUMBER \n statement : conditional \n declarations : some"
_CFLAT_LISTS = """
    items : item \n some : declaration \n locals : local \n types : type \n exps : exp
    declarations : \n lets : \n statements :
"""
_CFLAT_LONGER_LISTS = """
    items : items item \n some : some ',' declaration \n locals : locals ',' local
    types : types ',' type \n exps : exps ',' exp \n lets : lets let
    statements : statements statement
"""


def cflat_parser():
    keywords = {word: word.upper() for word in _KEYWORDS.split()}

    def name(token):
        token.type = keywords.get(token.value, "NAME")
        return token

    rules = {
        "literals": "{}[](),:;=&?+-*/.",
        "t_ignore": " \t\r\n\f\v",
        "t_ignore_comment": r"//[^\r\n]*|/\*(?s:.*?)\*/",
        "t_NAME": _documented(name, "[A-Za-z][A-Za-z0-9_]*"),
        "t_NUMBER": "[0-9]+",
        "t_ARROW": "->",
        "t_ORDER": "[=!<>]=|[<>]",
    }
    precedence = [
        ("left", "?", ":"),
        ("right", "AND", "OR"),
        ("left", "ORDER"),
        ("left", "+", "-"),
        ("left", "*", "/"),
        ("right", "NOT"),
        ("left", "[", ".", "("),
    ]
    texts = _CFLAT_NODES, _CFLAT_PASSES, _CFLAT_LISTS, _CFLAT_LONGER_LISTS
    one_a_line = [re.sub(r" \| ", "\n | ", text) for text in texts]
    productions = list(zip(one_a_line, (_node, _pass, _begin_list, _extend_list), strict=True))
    tokens = ["NAME", "NUMBER", "ARROW", "ORDER", *keywords.values()]
    return _parser(tokens, rules, productions, precedence)
