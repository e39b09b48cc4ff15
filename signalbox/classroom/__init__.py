"""One instructor's console and the desks that join it.

docs/reference/classroom-protocol.md describes what passes between them.
`messages`, `connection` and `mirror` are the protocol, with no I/O. Only `transport` imports Qt.
"""
