"""One-dimensional nozzle flow."""
