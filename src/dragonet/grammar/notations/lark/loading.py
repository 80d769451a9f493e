"""From the text of a Lark grammar to its terminals and plain rules."""

import os
from collections.abc import Collection, Sequence

from dragonet.grammar.notations.lark.model import CompiledGrammar, Loader, PackageResource
from dragonet.text.source import Source


def load(
    source: Source,
    starts: Sequence[str],
    import_paths: Sequence[str | os.PathLike[str] | Loader] = (),
    keep_all_tokens: bool = False,
    maybe_placeholders: bool = True,
    terminals_to_keep: Collection[str] = (),
    resource: PackageResource | None = None,
) -> CompiledGrammar:
    """Compile a grammar, or raise `GrammarError`.

    Relative imports start from `resource` if the text is from a package, and else from the name
    of `source`; for the name "<string>", from the main script. `terminals_to_keep` may be "*".
    """
    raise NotImplementedError
