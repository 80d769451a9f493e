"""From a program and its input to its output, without compiling. Start at `interpreter`."""
