"""The exact search: clause learning over the event graph at a fixed period. docs/solvers.md describes it."""
