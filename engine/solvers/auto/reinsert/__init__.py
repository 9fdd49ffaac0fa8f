"""Local search for every variant: take a few parts out of the schedule, and put them back where they fit best.

Where parts cannot swap, each hand-over takes it a moment, so it misses orders that leave a time window no slack.
"""
