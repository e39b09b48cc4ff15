"""The telephone, and the calls that can be made on it."""
