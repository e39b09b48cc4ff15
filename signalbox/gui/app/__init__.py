"""Start-up, the main window and the error report."""
