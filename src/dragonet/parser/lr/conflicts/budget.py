"""Bounds on searches. They count steps, not seconds, so every machine gives the same answer."""


class Exhausted(Exception):
    """A search has spent its budget."""


class Budget:
    def __init__(self, steps: int) -> None:
        self.steps = steps

    def spend(self, steps: int = 1) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise Exhausted
