"""The rulebook and the glossary."""
