"""The checking mode: what each analysis claims is tested while the program runs."""

from tests.facts.checking import FalseClaim, check_facts

__all__ = ["FalseClaim", "check_facts"]
