"""Error rates, by sending frames.

A *frame* is one random message, sent once through the channel and decoded. It fails if any scored
bit comes back wrong or, on erasures, unknown; the scored bits are the message of an MN code, and
all bits of any other. Frames go in batches. Each batch has random numbers of its own, so the counts
depend on the seed, but not on how many threads or jobs share the work.

    encoding.py     where a code's message goes, and whether it is encoded at all
    cosets.py       how a code that is too long to encode is sent all the same
    frames.py       one batch: drawn, sent, decoded and scored
    counting.py     the loop over batches, and the tally that it keeps
    jobs.py         the same counts from a study's several jobs
    intervals.py    95% confidence intervals
    error_rates.py  from a tally to rates with their intervals
    simulate.py     the library's `simulate`
    report.py       the fields that the command and a study's table show
"""
