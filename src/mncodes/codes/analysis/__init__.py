"""What a code's graph says about its decoding, without sending a frame.

The `graph` is the sparse matrix [A | B]: a row for each *check*, a column for each *bit*, and a 1
for each *edge*. Its first `hidden` columns, A, are the punctured bits, which are not sent; B's are
sent. In an *MN code* the punctured bits are the message. Their `bias` is the chance of a 1. `Bits`
is an array of column numbers. A *note* is a sentence that warns the user.

The decoder at first knows nothing of an unbiased punctured bit, so a check speaks only once all but
one of its punctured bits are known. Where that is not enough, it starts from a faint random
*guess*. A *mirror* is a set of punctured bits whose complement it cannot tell from the truth.
An *accumulator* is a path of rows that columns of weight 2 in B join.

Thresholds belong to ensembles, so a matrix is also described as one. That description, `Parts`, is
the kinds of bit, the kinds of check, and the links between them. A *kind* has a role ("message" if
punctured, "noise" if sent, or "check"), a share (its nodes per message bit), and a number of edges
of each *edge type*. `kind_of(role, share, edges by type)` makes one, and `linked_by_name` joins
bits to checks at random within each edge type. A regular ensemble (K, C, L) has K ones in a row of
A, C in a column of A, and L in a row or column of B.

    anatomy.py     one code's message, mirrors and uncertain bits, each found once
    mirrors.py     how decoding starts, where it needs a guess, and the mirrors
    looseness.py   what columns of weight 1 leave uncertain
    caveats.py     the notes on why frames may fail below the threshold
    chains.py      recognising a spatially coupled chain
    refinement.py  a matrix's ensemble, if it is a lift of a protograph
    profile.py     otherwise, the ensemble of its row and column weights
"""
