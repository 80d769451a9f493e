"""From plain BNF to facts about its symbols. Start with `sets.py`, for FIRST and FOLLOW."""
