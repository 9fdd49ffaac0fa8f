"""Schedules for large shops with units, stores or pools: part after part goes into the free times of a timetable.

Each setup is booked at its mean, so families are not grouped. The reinsertion search goes on from the result.
"""
