"""The attempt that is being worked, and what can be said of it. The desk's pages all build on this."""
