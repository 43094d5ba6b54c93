"""Infinite length: the saddle-point equations of Eq. 6 and their solvers."""
