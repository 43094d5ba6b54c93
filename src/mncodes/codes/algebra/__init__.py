"""Linear algebra over GF(2), where adding is XOR, and the encoder that is built on it.

To encode is to solve a sparse system matrix·x = right. *Peeling* finds most unknowns one by one,
each from a row in which it is the last. Whenever no row has just one, some unknowns are *deferred*:
treated as if known. The *left-over* rows, which peeling has not used, are then equations in the
deferred unknowns alone. This small, dense system is the *core*; its elimination costs the cube of
its size. Unknowns that the system does not fix are *free*.

Sparse matrices are scipy's CSR arrays of ones: row r has its ones in the columns
indices[indptr[r] : indptr[r + 1]]. A *batch* is a uint8 array with one vector of 0s and 1s in each
row. A *word* is a 64-bit machine word, never a codeword, and `Words` is an array of them. A word
holds either 64 neighbouring entries of one row of the core, or the same entry of 64 vectors, which
one XOR then serves at once. The j-th of those vectors, bit j of every word, is *lane* j.

    encoder.py  which bits carry the message; solves the checks for the others, through
    lifting.py  which reduces a lifted matrix to its small base, and hands that to
    blocks.py   which cuts it into diagonal blocks, and hands each to
    gf2.py      which solves any sparse system, by
    peeling.py  for the order of the rows, and
    dense.py    for the core
    packed.py   64 vectors at once, in lanes
    matrix.py   checking, building and multiplying sparse binary matrices
    row_order.py  the rows in their order along the chains that columns of weight 2 make

The `...System` classes of lifting.py, blocks.py and gf2.py all factorise one matrix, and offer its
`free_columns` and `solve(right, free)`. A `@kernel` or `@subroutine` is compiled by numba. It can
make no arrays, so its caller hands it room for its results and its work.
"""
