"""The noise levels at which decoding stops working, found by solving at one level after another.

The *ferromagnet* is the solution that has the true message. A *blind* start knows (almost) nothing
of the truth, and an *informed* one nearly all of it. As the noise rises, three things happen:

    spinodal          a blind start no longer reaches the ferromagnet (the BP threshold)
    thermodynamic     another solution, the *rival*, has the lower free energy (the MAP threshold)
    stability limit   small errors about the ferromagnet grow; many ensembles have no such limit

A transition that lies at the stability limit is *continuous*. The *paramagnet* is the solution
that knows nothing of the message. There are three *methods* of solving: TAP on a drawn code, and
the saddle-point equations of an `Ensemble` (an infinitely long code), either by Monte Carlo or with
each density of messages held on a grid.

Names that mean the same in every file:

    p            a noise level: a flip rate, an erasure rate or sigma
    channel      a class of channels; `channel(p)` is one of them, and p ≤ `channel.ceiling`
    stability    the stability limit: None if there is none, 0 if decoding is never exact
    resolution   the width in p at which a search stops
    size         of a grid, which holds the magnitudes |x| of the messages at size + 1 values
    Known        a start: the share of messages set to the truth, one number or one by edge type.
                 `BLIND` and `NEARLY_ALL` are the grid solver's blind and informed starts
    Score        what a solver's `solve(channel(p), start)` returns: its `overlap` with the truth,
                 its `free_energy`, whether it is `ferromagnetic`, and whether it `converged`
    branch       a `Score` in a word: "ferromagnetic", "paramagnetic" or "suboptimal"
    Probe        a `Score` with its p and the name of its `start`: "blind", "informed" or
                 "intermediate". A search returns a list of them
    Verdict      whether the ferromagnet "wins" or "loses" at one p, or the cap left it "undecided"
    Estimate     a transition's `p`, its `error`, and whether a cap on iterations `capped` it
    Method       a solver's `solve`, followed by the blind and the informed start to give it
    bisect       `bisect(holds, ceiling, resolution)` is the p up to which `holds(p)` is true
    locate       `locate(probes, transition)` is the p of the transition that a search's probes show
    bounded      `bounded(p, stability)` is p, or the stability limit if that is lower
    bias         the chance that a message bit is 1
    rate         message bits for each sent bit; the `information_rate` allows for their bias

A `GridSolver` keeps the densities that it last reached, and its methods tell of those: `known()` is
a start that resembles them, and `entropy()` is in nats a message bit. `start(channel(p), known)`
resets them. `advance` iterates, and returns its count, whether it decoded, and whether it is at
rest. A *faint start* is needed where no knowledge at all is a fixed point for some messages (their
densities are `always_blank`), so that decoding must grow from a tiny perturbation.

The files:

    search.py           at which p to solve next, and where the solutions put the transition
    rivals.py           starts that reach a stronger rival than the blind start does
    bracket.py          a transition is checked: a win just below it, and a loss just above
    by_grid.py          the search with the grid solver, on ever finer grids
    slowing.py          a quick guess at the grid solver's spinodal
    sampled.py          the search, repeated over the samples of a random method
    by_monte_carlo.py   that, with the Monte Carlo solver
    background.py       a search on a second thread, which stops when it is not wanted
    estimates.py        from several grids or trials to one value
    bounds.py           where a search finds only a bound on its transition
    seen.py             the solutions that the searches met, which the notes use again
    methods.py          which method serves
    notes.py            the caveats that go with a threshold
    thresholds.py       the library's `thresholds`
    of_matrix.py        the ensemble that a matrix file stands for
    own_graph.py        that ensemble, held against the matrix itself
    points.py           what one job of the workflow searches, and the rows that it writes
    tabulate.py         from those rows to the table of transitions
    branches.py         every solution against p, for the insets of Fig. 1
    fixed_points.py     the curve of all fixed points, the unstable ones too
    maxwell.py          both transitions, read off that curve
"""
