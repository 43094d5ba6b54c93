from mncodes import Ensemble
from mncodes.saddle.equations import Equations


def test_the_worked_tables_at_the_head_of_the_module():
    equations = Equations(Ensemble.regular(2, 4, 3))
    assert (equations.from_bit, equations.from_check) == ({"A": 3, "B": 4}, {"A": 5, "B": 6})
    assert equations.updates == [
        (5, "check", [(1, (3, 4, 4, 4))]),
        (6, "check", [(1, (3, 3, 4, 4))]),
        (3, "bit", [(1, (0, 5, 5, 5))]),
        (4, "bit", [(1, (1, 6, 6))]),
    ]
    assert equations.check_terms == [(2, (3, 3, 4, 4, 4))]
    assert equations.edge_terms == [(4, (3, 5)), (6, (4, 6))]
    assert equations.bit_terms == [(1, (0, 5, 5, 5, 5)), (2, (1, 6, 6, 6))]
