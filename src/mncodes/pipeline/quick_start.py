"""A script's first import. The launcher, if there is one, then runs the script in its place."""

from mncodes.basics.environment import drop_foreign_settings
from mncodes.pipeline.launcher import hand_over

drop_foreign_settings()
hand_over()
