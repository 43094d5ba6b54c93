"""Do both figures carry over to Gaussian noise and to erasures?"""

from mncodes.questions.paper import fig1a, fig1b
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Study, Table
from mncodes.transitions.points import Point


def points(config: Config) -> list[tuple[str, Point]]:
    paper = fig1a.points(config) + fig1b.points(config)
    return [
        (method, point._replace(channel=channel))
        for channel in ("awgn", "bec")
        for method, point in paper
        if method != "monte_carlo"
    ]


QUESTION = Question(
    __name__,
    "extensions",
    [
        Study("other_noise", points, fig1a.SETTINGS + fig1b.SETTINGS),
        Table("erasure_check", needs=["other_noise"], tolerances={"p": 5e-4}),
        Figure("other_noise", ["other_noise", "shannon"]),
    ],
)
