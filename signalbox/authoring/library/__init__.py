"""The instructor's own stations, lessons and rule settings, kept in her data folder."""
