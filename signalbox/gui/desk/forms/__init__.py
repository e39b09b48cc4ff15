"""The papers at the desk: the M.40 pad, and the books."""
