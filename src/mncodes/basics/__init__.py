"""What every layer shares: errors, seeds, scores, memory, the cache and source fingerprints."""
