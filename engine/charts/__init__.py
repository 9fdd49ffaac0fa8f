"""Plotly figures, one to a module. They set no background or text colour, so that any theme can."""
