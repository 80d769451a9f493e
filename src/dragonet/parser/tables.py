"""A whole LR parser as plain data, which the cache and generated modules keep as JSON does."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from dragonet.lexer.tables.model import ScannerTables
from dragonet.parser.grammar_data import GrammarData, ProductionData
from dragonet.parser.lr.tables.packed import PackedTables


class LrParserTables(NamedTuple):
    grammar: GrammarData
    scanner: ScannerTables
    lr: PackedTables
    contexts: Sequence[int]  # by state, the scanner's context; all 0 unless it is contextual

    def start_state(self, rule: str) -> int:
        return self.lr.start_state[list(self.grammar.starts).index(rule)]

    def to_data(self) -> dict[str, Any]:
        """Lists, dicts, strings and numbers."""
        productions = [list(production) for production in self.grammar.productions]
        first = [*map(hex, self.grammar.first)]  # Python limits the length of a decimal int.
        return {
            "grammar": self.grammar._asdict() | {"productions": productions, "first": first},
            "scanner": self.scanner._asdict(),
            "lr": self.lr._asdict() | {"token_sets": self.lr.token_sets.hex()},
            "contexts": self.contexts,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        productions = [ProductionData(*production) for production in data["grammar"]["productions"]]
        first = [int(terminals, 16) for terminals in data["grammar"]["first"]]
        return cls(
            GrammarData(**data["grammar"] | {"productions": productions, "first": first}),
            ScannerTables(**data["scanner"]),
            PackedTables(**data["lr"] | {"token_sets": bytes.fromhex(data["lr"]["token_sets"])}),
            data["contexts"],
        )
