"""The `signalbox` command."""

from signalbox.cli.commands import main

__all__ = ["main"]
