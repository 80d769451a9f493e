"""Token rules, and the scanners made from them."""
