"""The paper's claims, each with a verdict computed from the tables."""
