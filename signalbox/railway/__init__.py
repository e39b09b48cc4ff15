"""The truth: where wheels and blades really are, and the people who work the line."""
