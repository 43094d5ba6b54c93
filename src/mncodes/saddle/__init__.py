"""Infinite length: the saddle-point equations of the paper's free energy, Eq. 6, and their solvers.

A regular code has K message bits and L noise bits in each check; a message bit is in C checks, and
a noise bit in L. Eq. 6 is stationary where four distributions on [−1, 1] reproduce themselves:

    π̂:  x̂ = x₁…x_{K−1}·y₁…y_L        π:  x = tanh(F_s·ξ + Σ_{C−1} atanh x̂)
    ρ̂:  ŷ = x₁…x_K·y₁…y_{L−1}        ρ:  y = tanh(F_τ·ζ + Σ_{L−1} atanh ŷ)

Every x, y, x̂ and ŷ on the right is an independent draw from π, ρ, π̂ and ρ̂. ξ and ζ are a true
message bit and noise bit, ±1, and F_s and F_τ are the fields of their priors. The product is the
*check rule*, and the sum of fields the *bit rule*. Iterating the equations is what coding theory
calls density evolution. `reference.saddle_step` is the plain version.

- A *message* x = tanh(LLR/2) passes along an edge, in the gauge where the truth is +1. It is
  *certain* if x = 1, and *blank* if x = 0.
- A *density* is a distribution of messages. Irregular and coupled codes have a pair like π and π̂
  for each *edge type*. Densities are numbered: a solver keeps each in that row of one array.
- A *prior* is the density of tanh(F·ξ). There is one for each *role* of a bit: "message" (a
  punctured bit, which is not sent), "noise" (a bit that the channel tells of), and "known" (to the
  receiver, as at the ends of a chain). An ensemble's `bias` is the chance that a message bit is 1.
- The *state* is the densities that bits send, π and ρ. An iteration computes all others from it.
- A density's *Bhattacharyya parameter* is ⟨sqrt(1 − x²)⟩: 0 if certain, 1 if blank. Its
  *knowledge* is 1 less that.
- The *ferromagnet* is the solution of successful decoding (Eq. 8), and the *paramagnet* that in
  which the checks say nothing (Eq. 9).
- A bit's *posterior* joins its prior with all its checks. The *overlap* is the mean sign of the
  posteriors of the *scored* bits: the message of an MN code, and all bits of any other.
- At *Nishimori's condition* the decoder's priors are the true ones.

Names that mean the same in every file:

    known        a start: the share of the state's messages that are set to certain
    Score        where a run ended: its `overlap`, its `free_energy`, whether it is `ferromagnetic`,
                 its `iterations`, and whether it `converged` before the cap on them
    equations    an ensemble's `Equations`. Of their attributes, these hold numbers of densities:
      roles          the state, as keys, each with the role of the bits that send it
      scored         those of the state that scored bits send
      certain        all that are certain at the ferromagnet
      always_blank   those of the state that the start `known=0` leaves blank for ever
                 and `posterior` holds, for each kind of scored bit, its share and what it draws on

The files:

    equations.py       the equations of any ensemble, as a list of updates of numbered densities
    closed_forms.py    what is known exactly for the regular code
    monte_carlo.py     the paper's solver: a density is a population of samples
    populations.py       its compiled loops
    grid.py            the deterministic solver: a density is weights on a grid of |x|
    mixtures.py          the grid, and the two rules on it
    grid_program.py      an iteration, broken into steps on two densities each
    grid_iteration.py    the loop that runs those steps, and when it stops
    faint.py           the grid solver's blind start, where decoding must grow from next to nothing
    constrained.py     the grid solver under a constraint, which finds unstable solutions too
    stability.py       the linear stability of the ferromagnet
"""
