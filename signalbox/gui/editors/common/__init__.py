"""What the station editor and the lesson editor have in common."""
