"""Drawing one code from an ensemble.

A code is two sparse matrices, with B·t = A·ξ (mod 2). Each row is a *check*, each column a *bit*,
and each 1 an *edge* between the two. A's columns are the punctured bits ξ, which are not sent (in
the code: `hidden`, or of role "message"). B's are the sent bits t (of role "noise"). A row has K
ones in A and L in B. In an *MN code*, ξ is the message, of N bits, and B is square and invertible.

An `Ensemble` lists *kinds* of bit and of check. A kind has a `share`, its nodes per message bit,
and `sockets`, how many edges of each *edge type* end at one node. Each of the ensemble's *links*
joins the sockets of one edge type at the bits to those of one at the checks, at random. Two edges
of one link may *trade* ends: (bit 1, check 1) and (bit 2, check 2) become (bit 1, check 2) and
(bit 2, check 1). That keeps every weight, and is how a drawn graph is improved. Edges that avoid
cycles move only among checks of one kind. They would otherwise sort light bits into heavy rows, and
make a code of another ensemble, with a lower threshold.

Where L = 2, B's rows form a path, the *accumulator*: each sent bit is the one before it plus a
row of A·ξ.

A *design* is an ensemble such as `mncodes.design` finds. One for long codes sets
`ensemble.spreads_checks`, and one for short codes `ensemble.opens_cycles`; each flag asks for the
trades listed below. A `@kernel` or `@subroutine` is compiled by numba. It can make no arrays, so
its caller hands it work space.

    construction.py  `draw_code`, which takes the steps below in order
    choices.py       the names of the constructions, and what they refuse
    graph.py         the random graph, as a list of `Edges`
    growth.py        for the construction "peg": the same sockets, joined edge by edge
    four_cycles.py   after growth: trading away the shortest cycles that it left
    repair.py        making B invertible
    spreading.py     for long designs: a bit's checks far apart along the accumulator
    cycles.py        for random short designs: fewer harmful cycles
    light_words.py   for short designs: fewer codewords of low weight
    starting.py      whether a draw would fail without noise, and must be replaced
    ordering.py      for any but an MN code: the columns of the message first
"""
