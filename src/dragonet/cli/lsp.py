"""`dragonet lsp`: the language server."""

from importlib.util import find_spec

import click

from dragonet.support.extras import MissingExtraError


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some clients add it
def command() -> None:
    """Serve .cb, .tig and .ebnf files to an editor.

    The editor starts this command, and speaks the Language Server Protocol to it on standard
    input and output.

    \b
    Example:
      dragonet lsp
    """
    if find_spec("pygls") is None:
        raise MissingExtraError("the language server", "pygls", "lsp")
    from dragonet.lsp.server import serve

    serve()
