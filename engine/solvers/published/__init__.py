"""The methods of the five papers. Each folder lists its solvers in `SOLVERS`, and loads them only when they run."""
