"""The formatter of each kind of file: a language's, or that of a notation for grammars."""

from dragonet.driver.units import Unit
from dragonet.languages import registry
from dragonet.text.notations import NOTATIONS, notation_of, notations_with
from dragonet.text.source import Source


def formatted_forms() -> list[str]:
    """The forms that have a formatter."""
    return [
        form
        for form, language in registry.all_forms().items()
        if hasattr(language, "format_source") and not registry.is_json(language, form)
    ] + notations_with("formatter")


def is_known(form: str) -> bool:
    """Whether `format_source` can be asked for `form`. A language may yet have no formatter."""
    return bool(notation_of(f"a.{form}", "formatter") or registry.language_of(form))


def format_source(source: Source, form: str) -> str:
    """The text in its standard layout. Raises `DragonetError` if it does not parse."""
    if notation := notation_of(f"a.{form}", "formatter"):
        return str(NOTATIONS[notation].function("formatter")(source))
    return Unit(source, form).formatted()
