"""What is on the screen while the core is being imported: the frame, and the first lessons."""
