"""The action script: every command as one line of text, and back. docs/reference/scripts.md lists the verbs."""
