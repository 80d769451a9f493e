"""Code that runs only in generated modules, into which `bundling` copies it."""
