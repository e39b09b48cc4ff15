"""Signalbox: a training simulator for Italian signallers. Its public interface is the `signalbox` command."""
