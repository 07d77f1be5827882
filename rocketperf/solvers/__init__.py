"""The solvers, and the registry that finds them by name."""
