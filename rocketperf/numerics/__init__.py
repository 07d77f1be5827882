"""Compiled numerical tools with no physics in them."""
