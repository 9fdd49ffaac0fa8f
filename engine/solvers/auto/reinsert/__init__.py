"""Local search for every variant: take a few parts out of the schedule, and put them back where they fit best."""
