"""`molgen serve`."""

import click

from molgen.web.serving import DEFAULT_PORT, serve


@click.command("serve")
@click.option(
    "--port",
    type=int,
    default=DEFAULT_PORT,
    metavar="N",
    help=f"The port; 0 takes any free one.  [default: {DEFAULT_PORT}]",
)
def command(port: int) -> None:
    """Serve a web page for exploring isomers, elucidating and learning.

    It prints the address to open in a browser, and runs until Ctrl-C. Only this machine can reach
    it. It needs the extra `web`.

    \b
    Examples:
      molgen serve
      molgen serve --port 9000
    """
    serve(port=port)
