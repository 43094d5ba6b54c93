"""One solution of an ensemble at one noise level: what a start leads to, and the way there.

A `Problem` says what is solved, and each of three methods turns it into a `Solution`. All values
are in the gauge where the truth is +1. The decoder may assume `field_scale` times the true field
of the noise; at 1, its prior is right, which is *Nishimori's condition*.

    solution.py         the problem, its solution, and what follows from a sample of beliefs
    by_grid.py          density evolution on one grid, and on ever finer ones
    by_monte_carlo.py   one run of the populations, and how far to trust it
    by_tap.py           belief propagation on one drawn code
    report.py           a solution as rows of a table
    solve.py            the library's `solve`: it checks the arguments, and picks the method
"""
