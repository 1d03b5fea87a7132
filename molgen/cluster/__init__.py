"""Runs in many parts: shards with a manifest, and Dask workers."""
