"""The names by which pickles of format version 1 know trees and tokens."""

from dragonet.parser.trees.tree import BadToken, InsertedToken, Token, _from_records

__all__ = ["BadToken", "InsertedToken", "Token", "_from_records"]
