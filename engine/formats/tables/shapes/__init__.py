"""What a grid holds: tables under their headers, matrices and cross tables."""
