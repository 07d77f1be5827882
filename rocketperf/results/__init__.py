"""Frozen results with units."""
