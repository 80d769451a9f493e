"""From allocated code to assembly: `emitter` writes a function, and `assembly` the file."""
