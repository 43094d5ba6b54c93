"""What the workflow needs around the physics: config, bookkeeping and comparisons."""
