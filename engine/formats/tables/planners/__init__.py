"""Columns of planners' exports that are not simply a field of the shop."""
