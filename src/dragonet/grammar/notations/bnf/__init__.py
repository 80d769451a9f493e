"""The textbook's notation, `E → E + T | T`. Start with `reader.py`."""
