"""What each column means, by its title and its cells, and what to ask if neither tells."""
