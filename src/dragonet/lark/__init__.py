"""A drop-in for the package `lark`: its grammars go in, and its trees and exceptions come out."""
