"""`python -m molgen` is the `molgen` command."""

from molgen.cli import main

main()
