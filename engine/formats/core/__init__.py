"""What every format needs: names, numbers, archives, and the report of a reading."""
