"""Do mixed weights come closer to Shannon's limit?"""

from mncodes.questions.toolkit.declaration import Config, Figure, Question, Study, Table, keys
from mncodes.questions.toolkit.tolerances import ERROR_RATES
from mncodes.transitions.points import Point


def gallager_points(config: Config) -> list[tuple[str, Point]]:
    codes = [
        {"gallager": {"columns": [{"weight": column}], "rows": [{"weight": row}]}}
        for column, row in ((3, 4), (3, 5), (3, 6), (4, 6))
    ]
    return [
        (method, Point(code, "spinodal", channel=channel))
        for method, channel in (("grid", "bsc"), ("grid", "awgn"), ("tap", "bsc"))
        for code in codes
    ]


QUESTION = Question(
    __name__,
    "extensions",
    [
        Study("gallager", gallager_points),
        Table(
            "irregular_ensemble",
            module="search",
            settings=["seed", "extensions.irregular.generations"],
        ),
        Table(
            "irregular_decoding",
            module="decoding",
            settings=["seed", *keys("extensions.irregular", "N", "frames", "flip_rates")],
            needs=["irregular_ensemble"],
            tolerances=ERROR_RATES | {"p_s": 1e-4},
        ),
        Figure("irregular", ["irregular_ensemble", "irregular_decoding"]),
    ],
)
