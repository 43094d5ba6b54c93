import sys

from mncodes.cli import main

sys.exit(main())
