"""The readers of matrix files.

    matrix_files, base_files    read a code, or a protograph's base
    matrix_content              recognises a format, and calls its reader
    text_matrices               does so for text that does not name its format
    alist, matrix_market, octave, index_pairs, row_lists, shift_tables      text formats
    binary_matrices, matlab     binary formats
    variables                   chooses among a file's named variables
    text_lines                  finds a table's lines, with brackets, titles and text_cells

A text reader uses each line, or knows it for a title or a comment, or names it in a note (which
becomes a warning) or a refusal.
"""
