"""What the editors do to stations and lessons, apart from how they show it."""
