"""The self-contained page that shows every stage."""
