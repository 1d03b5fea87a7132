"""From a formula to tasks for the kernel, and from those to an ordered stream."""
