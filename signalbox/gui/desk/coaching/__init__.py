"""The demonstrator at the desk: guidance, hints and "show me"."""
