"""The names by which pickles of format version 1 know trees and tokens."""

from dragonet.lexer.token import BadToken, InsertedToken, Token
from dragonet.parser.trees.tree import _from_records

__all__ = ["BadToken", "InsertedToken", "Token", "_from_records"]
