"""Drawing one code from an ensemble."""
