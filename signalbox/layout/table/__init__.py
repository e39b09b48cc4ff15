"""The control table: routes, with their extents, protection and conflicts."""
