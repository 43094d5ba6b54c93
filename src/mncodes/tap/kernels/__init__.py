"""The compiled sweeps of belief propagation."""
