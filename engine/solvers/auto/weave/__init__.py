"""Reinsertion for shops in which each event has two arcs in and two out: one of its route and one of a machine.

A table says how far a delay of one event reaches every other. Trying a gap for a part then takes a few look-ups.
"""
