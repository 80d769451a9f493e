"""cflat, the language of UCSB's CS160. `frontend` names each stage from text to LIR."""
