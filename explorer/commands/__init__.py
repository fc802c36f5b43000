"""The subcommands of `pwcc`."""
