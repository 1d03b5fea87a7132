"""What a user may ask of a structure, and how each request reaches the kernel."""
