"""The assessor: it watches every run, and marks it against the rulebook."""
