"""What every screen is built with: widgets, theme, dialogs, tables, PDFs, settings and background work."""
