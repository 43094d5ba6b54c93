"""Decoding one instance by the TAP equations, which are the sum-product algorithm.

The task is to infer bits x from their priors and the checks H·x = z (mod 2), with z the
*syndrome*. For an MN code H = [A | B], the code's `graph`. Then x is the message ξ with the noise
ζ, and z = B·(received word); or, equally, x is ξ with the codeword t, and z = 0. The bits of ξ come
first. They are punctured, that is never sent, and the code calls them `hidden`.

Write bits as spins, +1 for 0 and −1 for 1. The TAP equations tie together two magnetisations on
each *edge* between a check μ and a bit j, which has the prior field F_j:

    m̂_μj = (−1)^z_μ Π m_μl                   over the other bits l of the check
    m_μj = tanh(F_j + Σ atanh m̂_νj)          over the other checks ν of the bit

An *LLR*, ln P(0)/P(1), is twice a field. With m̂ = tanh(u/2) and m = tanh(h/2) they become

    tanh(u_μj/2) = (−1)^z_μ Π tanh(h_μl/2),      h_μj = prior_j + Σ u_νj,

which is sum-product, or belief propagation. u is a check's *message*, and h a *cavity field*. A
bit's *belief*, or posterior, is its prior plus all its messages. The *schedule* is the order of
the updates: all checks at once ("flooding"), or in turns ("layered"). A *frame* is one word to be
decoded, and a *batch* is many. `reference.tap_step` is the plain version of one iteration.

Two things hinder a *blind* start, one that knows nothing of the message. Zero is often a fixed
point, so the start gets a tiny random *nudge*. And a *mirror* is a set of punctured bits whose
complement fits the checks too: all punctured bits ("whole", as for even K), some ("partial"), or
with a few checks violated ("near"). A code's `anatomy` lists its mirrors and its kinds of bit.

A batch may be decoded WIDTH = 16 frames at once, one in each *lane* of the processor's vectors.

    decoder.py    the public `Decoder`: its arguments and results
    engine.py     one frame, into the kernels and out again
    batches.py    many frames, shared among threads and vector lanes
    settling.py   when the iteration has come to rest
    bethe.py      the free energy of a fixed point
    receiver.py   from a received word to the message
    attempts.py     a batch that is decoded more than once, and the best estimates so far
    guesses.py      the nudge, and further attempts for a frame that it has led astray
    trial.py      an experiment that knows the truth, and scores the decoder against it
    starts.py       its blind starts
    kernels/      the compiled loops. They read the graph from a `Layout`, and work in a `State`:
                  `prior` and `beliefs[0]` by bit, `messages` by edge, `syndrome_signs` by check
"""
