"""The formats that the endings of files name, so that `-o` never writes one under another's."""

import os

import click

_ENDINGS = {
    "DOT": "dot gv",
    "SVG": "svg",
    "an image": "png pdf jpg jpeg gif bmp webp tif tiff ps eps svgz emf ico avif",
    "LaTeX": "tex latex tikz pgf",
    "another notation for graphs": "mmd mermaid puml graphml gml drawio",
    "HTML": "html htm xhtml",
    "XML": "xml",
    "JSON": "json",
    "YAML": "yaml yml",
    "TOML": "toml",
    "a document": "md markdown rst typ rtf doc docx odt pptx ipynb",
    "a spreadsheet": "csv tsv xls xlsx ods",
    "an archive": "zip gz tar tgz xz bz2",
    "Python": "py pyw",
    "C": "c h",
    "C++": "cc cpp cxx hh hpp",
    "OCaml": "ml mli",
    "another programming language": "java js ts rs go cs hs rb",
    "cflat": "cb",
    "Tiger": "tig",
    "a syntax tree as JSON": "astj",
    "LIR": "lir",
    "LIR as JSON": "lirj",
    "assembly": "s asm",
    "LLVM IR": "ll",
    "object code": "o obj a so dylib dll bc wasm",
    "an executable": "exe elf",
    "EBNF": "ebnf",
    "BNF": "bnf",
    "yacc": "y yy ypp yacc mly",
    "another notation for grammars": "lark g4 peg abnf",
    "token rules": "l lex flex mll",
}
_FORMATS = {f".{ending}": name for name, endings in _ENDINGS.items() for ending in endings.split()}


def format_of(path: str | None) -> str | None:
    """None for an ending such as `.txt` or `.out`, which suits any format."""
    return _FORMATS.get(os.path.splitext(path or "")[1].lower())


def require_ending(output: str | None, *written: str) -> None:
    """Refuse an output that is named for a format other than those which describe the result."""
    named = format_of(output)
    if named and named not in written:
        usual = f".{_ENDINGS[written[0]].split()[0]}" if written[0] in _ENDINGS else ".txt"
        remedy = "no ending" if written[0] == "an executable" else f"the ending {usual}"
        problem = f"the ending of {output} stands for {named}, but this writes {written[0]}"
        raise click.UsageError(f"{problem}; give it {remedy}")


def picture_for(output: str | None, asked: str | None) -> str:
    """`"dot"` or `"svg"`: what `--format` has `asked` for, or else what the ending says."""
    named = format_of(output)
    if named not in (None, "DOT", "SVG"):
        problem = f"the ending of {output} stands for {named}, but pictures are SVG or DOT"
        raise click.UsageError(f"{problem}; Graphviz's `dot` makes other formats")
    picture = asked or (named or "DOT").lower()
    require_ending(output, picture.upper())
    return picture
