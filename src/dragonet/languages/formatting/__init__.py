"""The formatters of cflat and Tiger, and the pretty printer beneath them."""
