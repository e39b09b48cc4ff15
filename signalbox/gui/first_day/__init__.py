"""What a newcomer needs: the guides, the tour of the desk, and a way out of an unexpected error."""
