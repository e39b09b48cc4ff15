"""The rules on siting and equipment. `warnings` is the way in."""
