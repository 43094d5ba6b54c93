"""What may be asked for, and what a design aims at.

It imports nothing, so that the command's help can quote these numbers without loading the solver.
"""

LOWEST_RATE, HIGHEST_RATE = 0.01, 0.95

SHORTEST_MESSAGE = 200
"""The least N, in bits, that a design may be made for."""

USUAL_MAX_WEIGHT = 60
"""The default limit on the ones in a row or column of A. Extreme rates get more."""

TARGET_ERROR_RATE = 1e-3
"""The share of failed frames that a design for one length aims at."""

LAYERED_ITERATIONS = 200
"""The most that the decoder spends on a frame of a drawn code."""

LONGEST_REGULAR = 40_000
"""The most message bits of a regular code that is measured beside a design for one length. Longer
Gallager codes take long to encode."""

COMPARED_LENGTHS = (250, 500, 1000, 2000, 4000, 8000, 16_000)
"""The message lengths at which a design for long codes is compared with regular codes."""

COMPARED_ERROR_RATE = 0.01
"""The share of frames that the design loses at the noise of that comparison."""
