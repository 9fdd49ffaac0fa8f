"""Cells and rows, and the numbers, units and times in them."""
