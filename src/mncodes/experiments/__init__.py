"""Measurements beyond Fig. 1. Each module's `measure` yields the rows of the table of its name."""
