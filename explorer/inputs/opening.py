"""The instance that the command line asked the app to open. New tabs start with it."""

from pwcc.explorer.inputs.upload import Outcome

outcome: Outcome | None = None
