"""The quadro luminoso: the illuminated track diagram. `view.Quadro` is the widget."""
