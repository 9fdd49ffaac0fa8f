"""Rondo: shortest cycles for cyclic job shops."""
