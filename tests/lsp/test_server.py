"""The server, through a real client on standard input and output."""

import sys
from itertools import count

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from dragonet.lsp.semantic_tokens import LEGEND

pytestmark = pytest.mark.asyncio(loop_scope="module")

CFLAT = """\
struct Node { value: int, next: &Node }
extern print_num: (int) -> int;
fn sum(list: &Node) -> int {
  let total: int;
  /* 😀é */ while list != nil { total = total + list.value; list = list.next; }
  return total;
}
fn main() -> int { let total: int = sum(new Node); return print_num(total); }
"""
TIGER = """\
let type node = {value: int, next: node}
    function sum(list: node): int =
      /* 😀é */ if list = nil then 0 else list.value + sum(list.next)
    var total := sum(node {value = 1, next = nil})
in print("😀"); total end
"""
EBNF = """\
list = "😀" items "]" ;
items = [ NUMBER { "," NUMBER } ] ;  # é
NUMBER = /[0-9]+/ ;
"""
TEXTS = {"cb": CFLAT, "tig": TIGER, "ebnf": EBNF}
_numbers = count()


@pytest_lsp.fixture(
    scope="module", config=ClientServerConfig([sys.executable, "-m", "dragonet", "lsp"])
)
async def client(lsp_client: LanguageClient):
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()
    assert await lsp_client._server.wait() == 0


def units(text):
    return len(text.encode("utf-16-le")) // 2


class File:
    """An open file. A place in it is given as text, with `‸` for the cursor."""

    def __init__(self, client, suffix):
        self.client = client
        self.id = types.TextDocumentIdentifier(f"file:///a%20b/{next(_numbers)}.{suffix}")

    async def open(self, text):
        self.text = text
        item = types.TextDocumentItem(self.id.uri, "", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        return await self.published()

    async def change(self, text):
        self.text = text
        self.client.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(2, self.id.uri),
                [types.TextDocumentContentChangeWholeDocument(text)],
            )
        )
        return await self.published()

    async def published(self):
        await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        self.diagnostics = list(self.client.diagnostics[self.id.uri])
        return self

    def at(self, place):
        before = self.text[: self.text.index(place.replace("‸", "")) + place.index("‸")]
        position = types.Position(before.count("\n"), units(before.rpartition("\n")[2]))
        return {"text_document": self.id, "position": position}

    def offset(self, position):
        lines = self.text.split("\n")
        within = lines[position.line].encode("utf-16-le")[: 2 * position.character]
        return sum(len(line) + 1 for line in lines[: position.line]) + len(within.decode("utf-16"))

    def read(self, range_):
        return self.text[self.offset(range_.start) : self.offset(range_.end)]

    def edited(self, edits):
        text = self.text
        for edit in reversed(edits):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text


async def opened(client, suffix, text=None):
    return await File(client, suffix).open(TEXTS[suffix] if text is None else text)


@pytest.mark.parametrize(
    ("suffix", "old", "new", "marked", "words"),
    [
        ("cb", "list.value", "list.valeu", "valeu", "did you mean 'value'?"),
        ("cb", "total + list", "total + ) list", ")", "expected"),
        ("tig", "list.value", "list.valeu", "valeu", "did you mean 'value'?"),
        ("tig", "then 0", "then ) 0", ")", "expected"),
        ("ebnf", '" items', '" itmes', "itmes", "did you mean"),
        ("ebnf", '"]" ;', '"]" | list list ;', "list list", 'shift/reduce conflict on "😀"'),
        ("ebnf", "/[0-9]+/ ;", "/[0-9]+/ ; SPARE = /x/ ;", "SPARE", "no rule uses"),
    ],
)
async def test_diagnostics_come_and_go(client, suffix, old, new, marked, words):
    file = await opened(client, suffix)
    assert file.diagnostics == []
    (diagnostic,) = (await file.change(TEXTS[suffix].replace(old, new))).diagnostics
    assert file.read(diagnostic.range) == marked
    assert words in diagnostic.message
    assert (await file.change(TEXTS[suffix])).diagnostics == []


async def test_closing_clears_the_diagnostics(client):
    file = await opened(client, "cb", "")
    assert file.diagnostics
    client.text_document_did_close(types.DidCloseTextDocumentParams(file.id))
    assert (await file.published()).diagnostics == []
    assert await client.text_document_hover_async(types.HoverParams(**file.at("‸"))) is None


async def test_only_line_ends_end_lines(client):
    text = "// \f \u2028 \x85\r\nfn main() -> int {\r\n /* 😀 */ return lost; }"
    (diagnostic,) = (await opened(client, "cb", "\ufeff" + text)).diagnostics
    assert diagnostic.range == types.Range(types.Position(2, 17), types.Position(2, 21))


@pytest.mark.parametrize(
    ("suffix", "place", "shown"),
    [
        ("cb", "while li‸st", "parameter list: &Node"),
        ("cb", "list.next‸;", "field next: &Node"),
        ("cb", "= ‸sum", "function sum: &(&Node) -> int"),
        ("cb", "new ‸Node", "struct Node { value: int, next: &Node }"),
        ("cb", "‸new Node", "&Node"),
        ("tig", "if ‸list", "parameter list: node"),
        ("tig", "; ‸total", "variable total: int"),
        (
            "ebnf",
            '" ‸items',
            'items = [ NUMBER { "," NUMBER } ] ;\n\nFIRST   NUMBER ε\nFOLLOW  "]"',
        ),
    ],
)
async def test_hover(client, suffix, place, shown):
    file = await opened(client, suffix)
    hover = await client.text_document_hover_async(types.HoverParams(**file.at(place)))
    assert hover.contents.value == f"```\n{shown}\n```"


@pytest.mark.parametrize(
    ("suffix", "place", "definition", "uses"),
    [
        ("cb", "return ‸total", "let ‸total", 3),
        ("cb", "print_num(‸total", "{ let ‸total", 1),
        ("cb", "list.‸next", "‸next:", 1),
        ("cb", "new ‸Node", "struct ‸Node", 3),
        ("tig", ":= ‸sum", "function ‸sum", 2),
        ("tig", "{‸value =", "‸value:", 2),
        ("ebnf", "[ ‸NUMBER", "‸NUMBER =", 2),
    ],
)
async def test_definition_and_references(client, suffix, place, definition, uses):
    file = await opened(client, suffix)
    at = file.at(place)
    found = await client.text_document_definition_async(types.DefinitionParams(**at))
    assert found.range.start == file.at(definition)["position"]
    params = types.ReferenceParams(types.ReferenceContext(include_declaration=False), **at)
    references = await client.text_document_references_async(params)
    assert [file.read(use.range) for use in references] == [file.read(found.range)] * uses
    lit = await client.text_document_document_highlight_async(types.DocumentHighlightParams(**at))
    assert len(lit) == uses + 1


async def test_a_broken_file_still_has_its_names(client):
    file = await opened(client, "cb", CFLAT.replace("let total: int;", "let total: int; if (1"))
    params = types.DefinitionParams(**file.at("= ‸sum"))
    found = await client.text_document_definition_async(params)
    assert found.range.start == file.at("fn ‸sum")["position"]


@pytest.mark.parametrize(
    ("suffix", "place", "old", "new"),
    [
        ("cb", "while ‸list", "list", "p"),
        ("cb", "struct ‸Node", "Node", "Link"),
        ("tig", "list.‸next", "next", "rest"),
        ("ebnf", "‸items =", "items", "numbers"),
    ],
)
async def test_rename(client, suffix, place, old, new):
    file = await opened(client, suffix)
    at = file.at(place)
    ready = await client.text_document_prepare_rename_async(types.PrepareRenameParams(**at))
    assert file.read(ready) == old
    edit = await client.text_document_rename_async(types.RenameParams(new_name=new, **at))
    assert file.edited(edit.changes[file.id.uri]) == file.text.replace(old, new)


@pytest.mark.parametrize(
    ("suffix", "text", "place", "name", "reason"),
    [
        ("cb", None, "while ‸list", "total", "duplicate name total"),
        ("cb", None, "while ‸list", "while", "not a name"),
        ("cb", None, "while ‸list", "a b", "not a name"),
        ("tig", None, "‸print", "show", "belongs to the language"),
        ("tig", "let var a := 1 var b := 2 in a end", "‸b :=", "a", "what some name stands for"),
        ("ebnf", None, "‸items =", "ITEMS", "would cause an error"),
        ("cb", "fn main() -> int { let a: int; return x + y; }", "‸a:", "é", "cause an error"),
        ("cb", "fn main() -> int { let a: int; return 1 }", "‸a:", "_a", "cause an error"),
    ],
)
async def test_a_rename_that_would_do_harm(client, suffix, text, place, name, reason):
    file = await opened(client, suffix, text)
    with pytest.raises(JsonRpcException, match=reason):
        await client.text_document_rename_async(types.RenameParams(new_name=name, **file.at(place)))


@pytest.mark.parametrize(
    ("suffix", "expected"),
    [
        ("cb", {"Node": ["value", "next"], "print_num": [], "sum": ["total"], "main": ["total"]}),
        ("tig", {"node": ["value", "next"], "sum": [], "total": []}),
        ("ebnf", {"list": [], "items": [], "NUMBER": []}),
    ],
)
async def test_outline(client, suffix, expected):
    file = await opened(client, suffix)
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(file.id))
    assert {s.name: [child.name for child in s.children or ()] for s in symbols} == expected
    assert all(file.read(symbol.selection_range) == symbol.name for symbol in symbols)


async def completions(client, suffix, old, new):
    file = await opened(client, suffix, TEXTS[suffix].replace(old, new.replace("‸", "")))
    items = await client.text_document_completion_async(types.CompletionParams(**file.at(new)))
    return [item.label for item in items]


@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [
        ("cb", "return total;", "list.‸\n  return total;"),
        ("cb", "return total;", "list.next.v‸\n  total = 1; return total;"),
        ("cb", "return total;", "print_num(1 + list.‸\n  return total;"),
        ("cb", "return total;", "if list.‸\n  total = 1; return total;"),
        ("cb", "return print_num(total); }\n", "return (new Node).‸"),
        ("tig", "list.value + sum(list.next)", "list.next.‸\n"),
        ("tig", "{value = 1, next = nil}", "{‸ = 1}"),
    ],
)
async def test_completion_of_fields(client, suffix, old, new):
    assert await completions(client, suffix, old, new) == ["value", "next"]


@pytest.mark.parametrize(
    ("suffix", "old", "new", "offered", "withheld"),
    [
        ("cb", "return print_num(total);", "return 1 + ‸", {"total", "sum", "nil"}, {"list"}),
        ("cb", "return total;", "l‸\n return total;", {"list", "Node"}, {"value", "lx"}),
        ("tig", "; total end", "; ‸ end", {"total", "sum", "print", "if"}, {"list"}),
        ("ebnf", '"]" ;', "N‸", {"NUMBER", "items"}, {"Nx"}),
        ("cb", "😀é", "list.‸", set(), {"value", "list"}),
    ],
)
async def test_completion_of_names(client, suffix, old, new, offered, withheld):
    labels = set(await completions(client, suffix, old, new))
    assert offered <= labels
    assert not withheld & labels


@pytest.mark.parametrize(
    ("suffix", "expected"),
    [
        ("cb", {"Node": "type", "list": "parameter", "next": "property", "/* 😀é */": "comment"}),
        ("tig", {"node": "type", "list": "parameter", "print": "function", "😀": "string"}),
        ("ebnf", {"items": "function", "NUMBER": "enumMember", "/[0-9]+/": "regexp"}),
    ],
)
async def test_colours(client, suffix, expected):
    file = await opened(client, suffix)
    params = types.SemanticTokensParams(file.id)
    data = (await client.text_document_semantic_tokens_full_async(params)).data
    line, column, coloured = 0, 0, set()
    for start in range(0, len(data), 5):
        down, across, width, colour, _ = data[start : start + 5]
        line, column = line + down, across if down else column + across
        place = types.Range(types.Position(line, column), types.Position(line, column + width))
        coloured.add((file.read(place), LEGEND.token_types[colour]))
    assert {pair for pair in coloured if pair[0] in expected} == set(expected.items())


@pytest.mark.parametrize(
    ("suffix", "text", "formatted"),
    [
        (
            "cb",
            "fn main()->int{\r\nreturn 0;}//😀",
            "fn main() -> int {\r\n  return 0;\r\n}  //😀\r\n",
        ),
        ("tig", "f( 1,2 )", "f(1, 2)\n"),
        ("ebnf", 'a="x"|"y";', 'a = "x" | "y" ;\n'),
        ("cb", "fn main(", "fn main("),
    ],
)
async def test_formatting(client, suffix, text, formatted):
    file = await opened(client, suffix, text)
    params = types.DocumentFormattingParams(file.id, types.FormattingOptions(2, True))
    assert file.edited(await client.text_document_formatting_async(params) or []) == formatted


@pytest.mark.parametrize(
    ("suffix", "old", "new"),
    [("cb", "= sum", "= smu"), ("tig", ":= sum", ":= smu"), ("ebnf", '" items', '" itmes')],
)
async def test_a_suggestion_is_a_quick_fix(client, suffix, old, new):
    file = await opened(client, suffix, TEXTS[suffix].replace(old, new))
    context = types.CodeActionContext(file.diagnostics)
    params = types.CodeActionParams(file.id, file.diagnostics[0].range, context)
    (action,) = await client.text_document_code_action_async(params)
    assert file.edited(action.edit.changes[file.id.uri]) == TEXTS[suffix]


@pytest.mark.parametrize(
    ("suffix", "text", "place", "reason"),
    [
        ("cb", None, "extern ‸print_num", "belongs to the runtime or to C"),
        ("cb", None, "return ‸print_num", "belongs to the runtime or to C"),
        ("cb", "extern labs: (int) -> int;", "‸labs", "belongs to the runtime or to C"),
        ("cb", None, "‸main", "the program starts at"),
        ("cb", "fn main() -> int { return 1 }", "‸main", "the program starts at"),
        ("tig", None, "‸print", "belongs to the language"),
        ("tig", None, "value: ‸int", "belongs to the language"),
        ("ebnf", "%token INDENT DEDENT ; s = INDENT DEDENT ;", "= INDENT ‸DEDENT", "a hook"),
    ],
)
async def test_a_name_that_is_known_outside_the_file_stays(client, suffix, text, place, reason):
    at = (await opened(client, suffix, text)).at(place)
    assert await client.text_document_prepare_rename_async(types.PrepareRenameParams(**at)) is None
    with pytest.raises(JsonRpcException, match=reason):
        await client.text_document_rename_async(types.RenameParams(new_name="OTHER", **at))


@pytest.mark.parametrize(
    ("suffix", "text", "place"),
    [
        ("cb", "fn f(main: int) -> int { return main + lost; }", "(‸main"),
        ("cb", "extern main2: () -> int; fn f(main2: int) -> int { return main2; }", "(‸main2"),
        ("tig", "let function print() = () in print(); lost end", "in ‸print"),
    ],
)
async def test_a_name_that_hides_a_fixed_one_is_renamed_despite_errors(client, suffix, text, place):
    file = await opened(client, suffix, text)
    params = types.RenameParams(new_name="much_longer", **file.at(place))
    edit = await client.text_document_rename_async(params)
    assert file.edited(edit.changes[file.id.uri]).count("much_longer") == 2


@pytest.mark.parametrize(
    ("suffix", "text"),
    [("tig", "(1 < 2; ())"), ("cb", "extern rand: () -> int; fn main() -> int { return 0; }")],
)
async def test_warnings_are_published(client, suffix, text):
    (warning,) = (await opened(client, suffix, text)).diagnostics
    assert warning.severity == types.DiagnosticSeverity.Warning
