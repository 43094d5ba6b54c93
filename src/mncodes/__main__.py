import sys
from importlib import import_module

# `python -m` looks in the working folder first, where a signal.py would hide Python's own.
if not sys.flags.safe_path:
    del sys.path[0]

sys.exit(import_module("mncodes.cli").main())
