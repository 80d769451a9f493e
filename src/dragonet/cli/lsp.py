"""`dragonet lsp`: the language server."""

from importlib.util import find_spec

import click

from dragonet.text.errors import DragonetError


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some clients add it
def command() -> None:
    """Serve .cb, .tig and .ebnf files to an editor.

    The editor starts this command, and speaks the Language Server Protocol to it on standard
    input and output.

    \b
    Example, in Helix's languages.toml:
      [language-server]
      dragonet = { command = "dragonet", args = ["lsp"] }
    """
    if find_spec("pygls") is None:
        raise DragonetError("the language server needs pygls: pip install 'dragonet[lsp]'")
    from dragonet.lsp.server import serve

    serve()
