"""From a source file to an executable."""
