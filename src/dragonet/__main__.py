"""`python -m dragonet` is the `dragonet` command."""

from dragonet.cli.main import dragonet

dragonet()
