"""Lessons, and attempts at them."""
