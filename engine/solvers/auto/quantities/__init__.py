"""Shops with many copies of each job: a common factor, an even mix, and campaigns."""
