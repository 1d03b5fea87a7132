"""Stochastic search, and the ground truth that tests it."""
