"""`dragonet lsp`: the language server."""

from importlib.util import find_spec

import click

from dragonet.cli.file_types import Command
from dragonet.support.extras import MissingExtraError


@click.command("lsp", cls=Command)
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some clients add it
def command() -> None:
    """Serve programs and .ebnf grammars to an editor.

    The editor starts this command, and speaks the Language Server Protocol to it on standard
    input and output. The programs are {programs}.

    \b
    Example:
      dragonet lsp
    """
    if find_spec("pygls") is None:
        raise MissingExtraError("the language server", "pygls", "lsp")
    from dragonet.lsp.server import serve

    serve()
