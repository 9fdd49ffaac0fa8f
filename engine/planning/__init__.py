"""From a demand to lots, quantities and the shortest cycle that makes it."""
