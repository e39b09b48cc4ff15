"""What is on the track and shows on no circuit: obstacles, and gangs at work."""
