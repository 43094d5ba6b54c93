"""One drawn code: construction, GF(2) algebra, encoding and files."""
