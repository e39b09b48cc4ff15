"""Signalbox: a training simulator for Italian signallers. Its public interface is the `signalbox` command."""

__version__ = "0.2.0"
