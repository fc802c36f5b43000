"""`pwcc check`."""

from pwcc.explorer.commands.inputs import Request, with_request


@with_request
def command(request: Request) -> None:
    raise NotImplementedError
