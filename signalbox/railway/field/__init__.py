"""What lies out on the ground: equipment and its faults, and vehicles on the track."""
