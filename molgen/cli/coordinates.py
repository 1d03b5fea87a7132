"""The flags of the commands that write 3D models."""

import click

format_option = click.option(
    "--format",
    metavar="NAME",
    help="sdf, xyz or mop.  [default: by the file's extension, else sdf]",
)
tolerance_option = click.option(
    "--tolerance",
    type=float,
    metavar="DEGREES",
    help="How far an angle may be from its standard.  [default: 30]",
)
