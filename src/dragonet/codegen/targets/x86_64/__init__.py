"""x86-64 with the System V convention, in AT&T syntax."""
