"""The window in which an instructor draws a station."""
