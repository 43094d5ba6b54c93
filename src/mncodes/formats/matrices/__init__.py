"""Matrix files. Each is read in the one way that fits it, or refused.

    bytes → text → a head and a body → each format's reader → exactly one reading, or a refusal

    matrix_files    what callers use: read a code or a protograph's base, and write a matrix
    content         which readers a file needs, and the one reading among theirs
    reading         what every reader takes, returns and raises

Plain text does not say what it is, so every reader is tried on it:

    text                            parts it into a head and a body, with the next three
    head, brackets, body            titles and comments; named matrices; rows of numbers
    alist, index_pairs, row_lists   lists of ones
    table, dense, shifts            a table, which is H itself or the shifts of its blocks

Other files say what they are, and hold a table:

    matrix_market, octave, matlab, binary       the last has numpy's, Neal's and gzip
    variables                                   which of several named matrices is meant

A reader knows no other reader, and accounts for every line.
"""

FORMAT_NAMES = ("alist", "dense", "pairs", "rows", "shifts", "shifts-modulo")
"""What a user may state."""
