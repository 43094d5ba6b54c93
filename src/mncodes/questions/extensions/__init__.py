"""What goes beyond the paper: the targets `extensions`, `designs` and `benchmark`."""
