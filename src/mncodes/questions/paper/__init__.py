"""The paper's figure, and a test of each of its claims: the target `all`."""
