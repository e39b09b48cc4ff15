"""The instructor's workshop: her files, and the tools that work on them."""
