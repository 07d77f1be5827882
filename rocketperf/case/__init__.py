"""The models that a user writes, and their files."""
