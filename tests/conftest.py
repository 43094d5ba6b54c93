import pytest
from sandbox import Sandbox


@pytest.fixture(scope="session")
def smoke(tmp_path_factory):
    """A copy of the project in which the smoke workflow has run on two cores."""
    sandbox = Sandbox(tmp_path_factory.mktemp("smoke"))
    sandbox.snakemake("all")
    return sandbox
