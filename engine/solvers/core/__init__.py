"""What solvers build on: their registry entry, the run that they report to, bounds and plain plans."""
