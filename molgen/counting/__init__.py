"""Exact numbers of isomers, without building any."""
