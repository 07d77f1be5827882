"""Condensed particles: drag, heat transfer, solidification and size distributions."""
