"""The order in which a person expects to find names."""

import re
from collections.abc import Iterable
from typing import TypeVar

Name = TypeVar("Name", bound=str)


def in_natural_order(names: Iterable[Name]) -> list[Name]:
    """2 before 10, and numbers before letters."""
    return sorted(names, key=lambda name: (re.sub(r"\d+", lambda run: run[0].zfill(12), name.casefold()), name))
