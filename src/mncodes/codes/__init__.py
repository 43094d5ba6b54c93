"""One code: its two sparse matrices, and the way from a message to a codeword.

A code is a set of parity checks A·ξ + B·t = 0 (mod 2). The M bits t are sent, and are the
*codeword*. The bits ξ are *punctured*, which means not sent; the source calls them `hidden`. In an
MN code ξ is the message, of N bits, and B is square and invertible. An ordinary parity-check code
has no ξ. Bits are bytes of 0 and 1, in the order (ξ, t) of the columns of [A | B]. A user gets them
as int8, so that 1 − 2·bit is −1 and not 255. A *batch* has one row for each *frame*: one message,
sent once. The *bias* is a message bit's chance of being 1, and a bit's *LLR* is
ln P(0)/P(1). A row has K ones in A and L in B. Equations are numbered as in Kabashima, Murayama and
Saad (2000).

A *mirror* is a set of punctured bits that can be flipped together without any check noticing. If
all rows of A have even weight, ξ as a whole is one. Its first bit is then *reserved*: it is always
0, so that the receiver can tell ξ from its complement.

    code.py          `Code`: the matrices, where the message lies, and encoding
    transmission.py  a random message with its noise, and what a decoder is told of them
    drawing/         from an ensemble and a seed to one code
    algebra/         linear algebra over GF(2), on which drawing and encoding stand
    analysis/        what a code's graph says about its decoding
"""
