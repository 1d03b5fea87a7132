"""Stereo marks on a graph: what each means, and which of them say something."""
