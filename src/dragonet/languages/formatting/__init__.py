"""What formatters share: a parse tree comes in, and text goes out. Start at `layout`."""
