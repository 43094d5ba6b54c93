"""The search for an MN ensemble of a given rate that bears much noise. See docs/design.md.

The unknowns are the shares of each kind of row and column of the parity-check matrix [A | B]. A
*climb* changes them in small steps, each of which raises the noise at which the saddle-point
equations (density evolution) decode within a fixed number of iterations. For long codes the best
climb wins. For one message length N, the results of several climbs *race* on drawn codes.

    row       `Row(K, L, sent)`: K ones in A, `sent` of them in sent columns, and L ones in B
    column    `Column(weight, unsure, sent)`: a message bit with `weight` ones in A, `unsure` of
              them in unsure rows. If `sent`, it is also transmitted, by a row of its own.
    unsure    a row with L = 1. Its noise bit is in no other row, so it never becomes certain.
    sure      a row with L = 2. These form an accumulator, and do become certain.
    mixture   a vector: the rows of each kind per message bit, then the share of each kind of column
    recipe    the plan of one climb: the kinds that it may mix, and its iterations and grids
    entry     an ensemble as a dictionary, in the form of one of a config's `ensembles`
    purpose   a word, such as "race", that gives drawn codes and their frames random numbers apart
    noise     the level of a `channel`: a flip rate, an erasure rate or sigma
    spinodal  the most noise at which an infinitely long code decodes from no knowledge
    rate      the code's rate R, which is 1 / (rows per message bit); an error rate says so
    margin    the x at which, by the normal approximation, the best code of a length loses a share
              Q(x) of its frames, where Q is the Gaussian tail. Less noise gives more margin.
    work      edge updates of the decoder. Budgets are not in seconds, so a seed gives one result.

`DrawnCodes` holds a few codes of one ensemble, and sends frames through them:

    count(noise, errors, work)       an `ErrorCount` of the frames and the failed ones. It ends once
                                     `errors` have failed, or the `work` is spent.
    count_evenly(noise, errors, …)   the same, with equally many frames for each code
    noise_for(wanted, errors, work)  about the noise at which the frame error rate is `wanted`, from
                                     several such counts that share the `work`
    best_code                        the best possible code of that size. Its `margin(noise)` and
                                     `noise_at(margin)` are each other's inverse.

`margin_step(error_rate, wanted)` is the margin to add, to turn one error rate into the other.

A number that is *found by trial* has no derivation: it worked, and others may do as well.

    goals.py           what may be asked for, and what a design aims at
    mixture.py         the kinds of row and column, and what ties their shares together
    shapes.py          three families of codes: the kinds that each may mix, and a first guess
    climb.py           raising the noise that a mixture decodes
    linear_program.py  the best step of a climb
    candidates.py      which climbs are made
    drawn_codes.py     counting the frames that drawn codes lose
    scatter.py         the interval of an error rate that differs from code to code
    race.py            choosing among ensembles by those counts
    regular.py         the regular codes that a design has to beat
    verdict.py         measuring the chosen design beside them
    result.py          `Design`, and its file
    search.py          the library's `design`, which runs all of this
"""
