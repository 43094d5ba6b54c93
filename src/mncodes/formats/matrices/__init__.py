"""Matrix files. Each is read in the one way that fits it, or refused.

    bytes → text → a head and a body → each format's reader → exactly one reading, or a refusal

    matrix_files    what callers use: read a code or a protograph's base, and write a matrix
    content         which readers a file needs, and the one reading among theirs
    reading         what every reader takes and returns
    head, body      a text's titles and comments; its rows, which `brackets` and `cells` help to cut
    alist, index_pairs, row_lists               the readers of lists of ones
    dense, shifts                               the readers of a table, which `table` finds
    matrix_market, octave, matlab, binary       files that name their format, and hold a table
    variables                                   which of several named matrices is meant

A reader knows no other, and accounts for every line. It returns None if the text lacks even the
outline of its format, and raises an InputError at the first line that breaks its rules.
"""

FORMAT_NAMES = ("alist", "dense", "pairs", "rows", "shifts", "shifts-modulo")
