"""A script's first import. The launcher, if there is one, then runs the script in its place."""

from mncodes.pipeline.launcher import hand_over

hand_over()
