"""A train and its driver."""
