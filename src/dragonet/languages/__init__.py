"""The front ends, each from source text to LIR."""
