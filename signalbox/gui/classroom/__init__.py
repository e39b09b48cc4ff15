"""The instructor's console, and a desk's part in a class."""
