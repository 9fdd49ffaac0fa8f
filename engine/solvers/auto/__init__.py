"""The default solver. `tactics` chooses among the exact search and the local searches, which take turns."""
