"""Rondo's own tables: their columns, and the shop's fields that they hold."""
