import os

import pytest

import mncodes as mn
from mncodes.pipeline import workspace


def test_a_lock_file_that_can_only_be_read_still_keeps_a_second_run_out(tmp_path, monkeypatch):
    workspace.claim_run(tmp_path)
    plain_open = os.open

    # Permissions would not stop root, as whom tests often run.
    def open_as_another_user(path, flags, *mode):
        if flags & os.O_RDWR:
            raise PermissionError(path)
        return plain_open(path, flags, *mode)

    monkeypatch.setattr(os, "open", open_as_another_user)
    monkeypatch.setattr(workspace, "_PATIENCE", 0)
    with pytest.raises(mn.InputError, match="another run is writing"):
        workspace.claim_run(tmp_path)
