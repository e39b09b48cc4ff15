"""The trainees' records: an SQLite store of profiles and attempts, and what is exported from it.

docs/reference/records.md describes the formats. Nothing is imported here, since sqlite-utils is slow to load.
"""
