"""The rulebook, the glossary, the guides and the tour of the desk."""
