"""The track plan: its items, its graph, and the file that it is built from."""
