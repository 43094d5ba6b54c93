"""Error rates, by sending frames."""
