"""The readers of matrix files. `matrix_files` recognises a format, and calls its reader."""
