"""The fixed plan of a railway: its track graph, and all that is derived from it."""
