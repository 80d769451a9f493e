"""A whole LR parser as plain data, which the cache and generated modules keep as JSON does."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.blueprint import Blueprint, Recipe
from dragonet.parser.lr.packed import PackedTables


class LrParserTables(NamedTuple):
    blueprint: Blueprint
    scanner: ScannerTables
    lr: PackedTables
    contexts: Sequence[int]  # by state, the scanner's context; all 0 unless it is contextual

    def start_state(self, rule: str) -> int:
        return self.lr.start_state[list(self.blueprint.starts).index(rule)]

    def to_data(self) -> dict[str, Any]:
        """Lists, dicts, strings and numbers."""
        recipes = [list(recipe) for recipe in self.blueprint.recipes]
        first = [*map(hex, self.blueprint.first)]  # Python limits the length of a decimal int.
        lr = {k: v if isinstance(v, int) else list(v) for k, v in self.lr._asdict().items()}
        return {
            "blueprint": self.blueprint._asdict() | {"recipes": recipes, "first": first},
            "scanner": self.scanner._asdict(),
            "lr": lr | {"token_sets": self.lr.token_sets.hex()},
            "contexts": self.contexts,
        }

    @staticmethod
    def from_data(data: dict[str, Any]) -> LrParserTables:
        recipes = [Recipe(*recipe) for recipe in data["blueprint"]["recipes"]]
        first = [int(terminals, 16) for terminals in data["blueprint"]["first"]]
        return LrParserTables(
            Blueprint(**data["blueprint"] | {"recipes": recipes, "first": first}),
            ScannerTables(**data["scanner"]),
            PackedTables(**data["lr"] | {"token_sets": bytes.fromhex(data["lr"]["token_sets"])}),
            data["contexts"],
        )
