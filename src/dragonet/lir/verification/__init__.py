"""From a program to its errors of form, type and memory safety. Start at `verifier`."""
