"""Shops as tables. A file gives grids of cells; a grid is a table or a matrix; together they make a shop.

Each folder builds on those before it: `cells`, `own`, `meanings`, `planners`, `shapes`.
"""
