"""A search for cycles that do not overlap, in shops with storage whose units or operators are shared."""
