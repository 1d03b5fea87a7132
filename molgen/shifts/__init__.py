"""13C chemical shifts: their ranges, and three ways to predict them."""
