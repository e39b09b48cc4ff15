"""The papers of the office: the M.40 pad, and the books."""
