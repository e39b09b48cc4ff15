"""Where the window's seeds come from. The core takes one, and never draws its own."""

from random import randint


def fresh() -> int:
    """Never 0, which leaves a lesson as it was written; and short enough to read out to a class."""
    return randint(1, 99_999)
