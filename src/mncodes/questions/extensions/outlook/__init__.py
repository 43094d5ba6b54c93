"""How do regular, irregular and coupled codes compare?"""

from mncodes.questions.toolkit.declaration import Figure, Question

QUESTION = Question(
    __name__,
    "extensions",
    [
        Figure(
            "outlook",
            [
                "shannon",
                "phase_diagram",
                "irregular_decoding",
                "coupled_limits",
                "coupled_decoding",
            ],
        )
    ],
)
