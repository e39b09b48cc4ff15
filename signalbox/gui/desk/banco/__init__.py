"""The banco: the desk of keys, route buttons and levers under the quadro. `desk.Banco` is the widget."""
