"""Experiments: a grid of shops, seeds, variants and solvers, with one row of results for each run."""
