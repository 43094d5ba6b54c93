"""The release. pyproject.toml reads it here, and a test holds CITATION.cff to it.

Ask this, not the installed metadata, which in a checkout tells of the day of installation.
"""

VERSION = "2.0.0"
