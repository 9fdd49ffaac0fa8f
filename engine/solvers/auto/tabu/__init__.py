"""Tabu search for a makespan with unlimited buffers, on fixed or alternative machines."""
