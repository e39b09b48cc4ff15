"""A station being drawn: its entries, the operations on them, and its file."""
