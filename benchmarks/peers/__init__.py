"""The same grammars for the parser generators that we are measured against."""
