"""Reinsertion for no-wait shops, where a part is rigid and has a single time: its start.

Two parts can only start at distances at which they meet on no machine. A schedule picks one stretch of such distances,
a *window*, for each pair.
"""
