"""Families of random codes, described by their kinds of bit and kinds of check.

A code is a sparse matrix [A | B], or a graph: each column is a *bit*, each row a *check*, and each
one an *edge* between them. A node's *weight* is its number of edges. An *ensemble* says how many
nodes there are of each kind and which may be joined, and leaves the rest to chance.

Take the paper's code with K = 3, C = 6 and L = 4. A has K ones a row and C a column, and B has L in
each. For N message bits there are M = N·C/K = 2N noise bits, and as many checks:

    bits    NodeKind(role="message", share=1, sockets=(("A", 6),))
            NodeKind(role="noise",   share=2, sockets=(("B", 4),))
    checks  NodeKind(role="check",   share=2, sockets=(("A", 3), ("B", 4)))
    links   Link(type_at_bit="A", type_at_check="A", share=6)
            Link(type_at_bit="B", type_at_check="B", share=8)

- A *kind* is a set of nodes that are all alike. A *share* counts nodes or edges per message bit.
- A *socket* is the place for one end of an edge. Each has a label, its *edge type*, as in
  multi-edge-type codes. Above, a check has 3 sockets of type "A" and 4 of type "B".
- A *link* joins sockets of one type at the bits to sockets of one type at the checks, at random.
  The first one above makes the 6N ones of A. Its two types differ only in a coupled chain.
- The three lists together are the ensemble's *parts*.

A bit's *role* says what the decoder knows of it beforehand. A "message" bit is a column of A. It is
punctured, that is, not sent (in the code, `hidden`), so only its bias is known. A "noise" bit is a
column of B, and goes through the channel; an ordinary low-density parity-check code has no others.
A "known" bit is certain, and lies beyond the end of a chain.

The *ferromagnet* is the state in which decoding has succeeded. A *mirror* is a set of punctured
bits that can all be flipped with no check noticing, such as the whole message for even K.
The *scored* bits are those that must be right for a success: an MN code's message, or else all.

The families share two helpers for the parts. `kind_of(role, share, {edge type: count})` makes a
kind, without the types whose count is 0. `linked_by_name(bits, checks)` returns the parts, with a
link for each edge type that joins its sockets at the bits to those at the checks.

    kinds.py        kinds of node and links
    ensemble.py     `Ensemble`: its constructors, its rate and its size
    families.py     the parts of Gallager codes and irregular MN codes, and what all families share
    partly_sent.py  the parts of MN codes in which some message bits are also sent
    chains.py       the parts of a coupled chain, and of the regular code as a chain of one
    protographs.py  the parts of a protograph's lifts
    anatomy.py      which bits are the message, which are scored or never certain, and the mirrors
    peeling.py      how much of the message follows bit by bit, without noise and without a guess
    spelling.py     an ensemble as a config writes it
"""

from mncodes.ensemble.ensemble import MAX_LENGTH, Ensemble, require_bias

__all__ = ["MAX_LENGTH", "Ensemble", "require_bias"]
