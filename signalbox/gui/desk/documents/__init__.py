"""The station's documents on the screen, and as files."""
