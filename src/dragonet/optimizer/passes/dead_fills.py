"""Drops the stores that fill a new array, if each element is stored again before one is loaded.

In a language whose arrays need a first value, that is often a mere placeholder. Left in, it would
count among the values that the elements can have.
"""

from dragonet.optimizer.array_initialization import ArrayInitialization
from dragonet.optimizer.ir import Module
from dragonet.optimizer.sweep import sweep


def run_on_module(module: Module) -> None:
    initialization = ArrayInitialization(module)
    for function in module.functions.values():
        if dead := {store for stores in initialization.of(function).values() for store in stores}:
            for block in function.blocks:
                block.values = [value for value in block.values if value not in dead]
            sweep(function)
