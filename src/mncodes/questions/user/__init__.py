"""Thresholds and error rates of a config's own codes: the target `study`."""
