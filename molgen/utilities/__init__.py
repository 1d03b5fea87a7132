"""Errors, limits and small helpers. There is no chemistry here."""
