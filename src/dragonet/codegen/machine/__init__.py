"""What the stages share: machine `code`, and the description of a `target` with its `patterns`."""
