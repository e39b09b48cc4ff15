"""The dialogs that set a scene, for free practice and for an instructor."""
