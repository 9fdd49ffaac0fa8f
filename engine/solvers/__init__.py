"""Solvers decide machines and orders; `solve` times and checks what they decide."""
