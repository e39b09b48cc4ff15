"""A lesson as the editor holds it, with no window: its edits, its file, and how it is checked."""
