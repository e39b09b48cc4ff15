"""The start screen: the course, drills, free practice and profiles."""
