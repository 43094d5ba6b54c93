# The points of error_rates.smk, and the files that each needs.

from mncodes.formats.tables import read_table
from mncodes.questions.user.error_rates import RATES, is_wanted
from mncodes.questions.user.error_rates.rounds import ranges_of_frames

ASKED = config["error_rates"]
PARTS = f"{RUN}/parts/error_rates"
NOISE_POINTS = (
    RATES.parts(**by_last_name(from_config(*RATES.split_by))) if is_wanted(config) else {}
)
DRAWN = {name.rpartition("_")[0]: point for name, point in NOISE_POINTS.items() if point["N"]}


def drawn_code(wildcards):
    """Its file; or none, if the point's code is the user's own."""
    code = wildcards.point.rpartition("_")[0]
    return [f"{PARTS}/codes/{code}.npz"] if code in DRAWN else []


def sent_frames(wildcards):
    """The files of the point's jobs: all of them, or those up to a {round}."""

    def errors_after(number):
        counted = checkpoints.count_frame_errors.get(point=wildcards.point, round=number)
        return read_table(counted.output[0]).frame_errors[0]

    limits = (ASKED[key] for key in ("frames", "frames_per_job", "frame_errors"))
    last_round = int(wildcards.round) if "round" in wildcards.keys() else None
    try:
        jobs = ranges_of_frames(*limits, errors_after, last_round)
    except InputError as error:
        raise WorkflowError(str(error)) from None
    return [f"{PARTS}/{wildcards.point}/{frames.start}-{frames.stop}.csv" for frames in jobs]


def sending_budget(wildcards):
    frames = int(wildcards.end) - int(wildcards.first)
    return budgets.measuring(ASKED | NOISE_POINTS[wildcards.point] | {"frames": frames})
