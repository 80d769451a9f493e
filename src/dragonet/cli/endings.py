"""The formats that the endings of files name, so that `-o` never writes one under another's."""

import os

import click

from dragonet.languages import registry
from dragonet.text.notations import NOTATIONS

# The formats that Dragonet does not read. The registries know those that it does.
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
    "assembly": "s asm",
    "LLVM IR": "ll",
    "object code": "o obj a dylib dll bc wasm",
    "a shared library": "so",
    "an executable": "exe elf",
    "another notation for grammars": "g4 peg abnf",
}
_FORMATS = {ending: row.title for row in NOTATIONS.values() for ending in row.endings}
_FORMATS |= {f".{ending}": name for name, endings in _ENDINGS.items() for ending in endings.split()}
_NEUTRAL = ("", ".txt", ".out")  # so usual that no plug-in is loaded to ask about them


def format_of(path: str | None) -> str | None:
    """None for an ending such as `.txt` or `.out`, which suits any format."""
    ending = os.path.splitext(path or "")[1].lower()
    if ending in _FORMATS or ending in _NEUTRAL:
        return _FORMATS.get(ending)
    return _program_format(ending[1:])


def _program_format(form: str) -> str | None:
    language = registry.language_of(form)
    if language is None:
        return None
    return f"{language.name} as JSON" if registry.is_json(language, form) else language.name


def require_ending(output: str | None, *written: str) -> None:
    """Refuse an output that is named for a format other than those which describe the result."""
    named = format_of(output)
    # A plug-in may have an ending of the table, such as `.ml`.
    if (
        output
        and named not in (None, *written)
        and _program_format(registry.form_of(output)) not in written
    ):
        formats = {f".{form}": _program_format(form) for form in registry.all_forms()}
        fitting = (e for e, name in (*formats.items(), *_FORMATS.items()) if name == written[0])
        usual = next(fitting, ".txt")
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
