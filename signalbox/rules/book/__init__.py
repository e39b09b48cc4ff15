"""The wording of the rules, by subject."""
