"""Schedules for large shops with units, stores or pools: part after part goes into the free times of a timetable."""
