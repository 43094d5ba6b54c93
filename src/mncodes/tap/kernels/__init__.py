"""The compiled loops of sum-product decoding. All fields and messages are LLRs, ln P(0)/P(1).

An *edge* joins a check to one of its bits, and carries the check's *message* u. A bit's *belief*
is its prior plus all its messages; the belief less one check's message is the *cavity field* h
that this check hears. A check answers with tanh(u/2) = (−1)^syndrome Π tanh(h/2) over its other
edges. A *frame* is one word to be decoded, and a *sweep* updates every message once.
A frame is *solved* ("every check holds") if its beliefs' signs satisfy all checks, and none is 0.

**Lanes.** The processor works on *vectors* of WIDTH = 16 floats; each place in one is a *lane*.
A *lane mask* is an integer whose bit k stands for lane k.

**Blocks.** Checks of equal degree are updated in *blocks* of BLOCK = 16. A check's edges are its
*slots* 0, 1, … Edges are numbered block by block, and within a block slot by slot. For degree 3:

              check 0   check 1   …   check 15
    slot 0    edge 0    edge 1    …   edge 15
    slot 1    edge 16   edge 17   …   edge 31
    slot 2    edge 32   edge 33   …   edge 47      the next block begins at edge 48

**Two ways to fill a vector.** With *one frame*, a vector is a row of this picture: one slot of 16
checks. With *16 frames*, it is one entry of the picture in each frame, and every array is
interleaved: the value of edge (or bit, or check) i in lane k is at i·16 + k. So a row of the
picture takes 16 floats, or 256. Both ways do the same arithmetic in the same order, and so agree
to the last bit.

A `Layout` is the graph: `edge_bit[edge]` is an edge's bit, `block_start[block]` a block's first
edge, and `check_row[check]` a check's row in the matrix. A `State` holds all that changes: `prior`
and two rows of `beliefs` by bit, `messages` by edge, and `syndrome_signs` (±1) by check. A `Batch`
is a queue of frames, with room for their results.

The loops are written with these operations of `mncodes.kernels.lanes`:

    load(a, i), store(a, i, v)     read or write the vector a[i : i + 16]
    gather(index, i, a)            the vector a[index[i : i + 16]]
    load_one(a, i)                 a[i], in a loop that is faster if it is not vectorised
    splat(x)                       x in every lane
    xor(v, w)                      a vector whose signs are the products of those of v and w
    sign_lanes(v), zero_lanes(v)   the mask of the lanes that are negative, or zero
    prefetch(a, i)                 start to bring a[i] into the cache; changes no result

Both schedules get a block's messages from two calls. In each, `fields` is the array that holds the
cavity fields, and `row` the floats in a row of the picture. All offsets count floats.

    is_large = leave_one_out(state, block, fields, first, degree, row)
        prepares `state.scratch` for the block whose fields begin at fields[first]
    reply(state, fields, own, place, row, is_large)
        the messages that answer the vector at fields[own], which lies `place` into its block

Python calls a `@kernel`, and only kernels call a `@subroutine`. Neither can make arrays, so their
callers hand in work space. An index is cast to `np.uint64` to spare the test for a negative one.

    layout.py        the graph, arranged in blocks
    locality.py      a numbering of a long code that suits the cache
    state.py         the arrays that a decoder works in
    check_rule.py    the arithmetic of a check, accurate for weak and for strong fields
    large_llrs.py    the same for a frame whose priors are beyond the range of that arithmetic
    check_block.py   the messages of one block of checks, from its cavity fields
    flooding.py      the schedule in which all checks speak at once
    layered.py       the schedule in which the blocks take turns
    solved.py        the test of whether every check holds
    progress.py      the test of whether a frame deserves more iterations
    frame_queue.py   moving the frames of a batch into and out of the lanes
"""
