"""What has been keyed in on the ACEIT keypad: an origin, then an end, then one of the routes that join them."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto

from signalbox.interlocking.commands import DeskCommand, PressRoute, PullRoute
from signalbox.layout.table.route import Route


class Function(Enum):
    CLEAR = auto()
    VARIANT = auto()
    SET = auto()
    CANCEL = auto()


class KeypadEntry:
    def __init__(self, routes: Iterable[Route]) -> None:
        self._routes = {route.id: route for route in routes}
        self._joining: dict[str, dict[str, list[Route]]] = {}
        for route in self._routes.values():
            self._joining.setdefault(route.origin, defaultdict(list))[route.destination].append(route)
        self.origin: str | None = None
        self.variants: list[Route] = []
        self.variant = 0

    @property
    def route(self) -> Route | None:
        return self.variants[self.variant] if self.variants else None

    def accepts(self, key: str | Function) -> bool:
        """Whether a key, which is a place's name or a function, would do anything now."""
        match key:
            case Function.CLEAR:
                return self.origin is not None
            case Function.VARIANT:
                return len(self.variants) > 1
            case Function.SET | Function.CANCEL:
                return self.route is not None
        return key in (self._joining[self.origin] if self.origin is not None and not self.variants else self._joining)

    def press(self, key: str | Function) -> DeskCommand | None:
        if not self.accepts(key):
            return None
        if key is Function.CLEAR:
            self.origin, self.variants = None, []
        elif key is Function.VARIANT:
            self.variant = (self.variant + 1) % len(self.variants)
        elif isinstance(key, Function):
            return (PressRoute if key is Function.SET else PullRoute)(self.variants[self.variant].id)
        elif self.origin is None or self.variants:
            self.origin, self.variants = key, []
        else:
            self.variants, self.variant = self._joining[self.origin][key], 0
        return None

    def next_key(self, command: DeskCommand) -> str | Function | None:
        if not isinstance(command, PressRoute | PullRoute) or command.route not in self._routes:
            return None
        wanted = self._routes[command.route]
        if wanted is self.route:
            return Function.SET if isinstance(command, PressRoute) else Function.CANCEL
        if any(wanted is variant for variant in self.variants):
            return Function.VARIANT
        if self.origin is None or self.variants:
            return wanted.origin
        return wanted.destination if self.origin == wanted.origin else Function.CLEAR
