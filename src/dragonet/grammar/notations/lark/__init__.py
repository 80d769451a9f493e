"""Lark's notation. The text of a `.lark` file comes in, and plain rules and terminals go out.

Start reading at `loading`. The names, the order and the helper rules are those that Lark makes,
because they show in its trees and decide its conflicts.
"""
