"""Reinsertion for a robot cell without buffers, where the order of the robot's moves is the whole schedule.

Timing it takes one pass, and putting a part back is like aligning two strings: its moves, and all the others.
"""
