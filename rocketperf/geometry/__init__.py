"""Nozzle walls, in throat radii."""
