"""The lesson editor's window."""
