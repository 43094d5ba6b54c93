from mncodes.pipeline.budgets import measuring


def test_frames_without_a_stated_cap_get_time_for_their_iterations():
    def minutes(cap):
        return measuring({"N": 10_000, "frames": 100_000, "max_iterations": cap}).minutes

    assert minutes(50) < minutes("auto") < minutes(100_000)
