# The config, the jobs' software, and the provenance that is written after a run.

from pathlib import Path

import yaml
from snakemake.settings.types import DeploymentMethod

try:
    from mncodes.basics.errors import InputError
    from mncodes.pipeline import workspace
    from mncodes.pipeline.config import load_config, typed_overrides
    from mncodes.pipeline.provenance import describe_run
    from mncodes.pipeline.records import use_conda_environment
except ModuleNotFoundError as error:
    raise WorkflowError(
        f"{error}. The rules need the Python package mncodes, of the same release. Install it where "
        "Snakemake runs: `pip install .` at the top of its repository"
    ) from None

ROOT = Path(str(workflow.current_basedir)).parent.parent
if not ROOT.is_dir():  # a module that was imported by its URL
    ROOT = workspace.workflow_root()
elif set("{}") & set(str(ROOT)):
    raise WorkflowError(f"Snakemake takes the braces in {ROOT} for wildcards; rename that folder")

try:
    if Path(workflow.main_snakefile).resolve() in (
        (ROOT / "Snakefile").resolve(),
        (ROOT / "workflow/Snakefile").resolve(),
    ):
        # Everything is read again, strictly: Snakemake's reader lets a duplicate key through.
        given = workflow.config_settings
        config = load_config(ROOT, given.configfiles, typed_overrides(given.config_args or []))
    else:
        config = load_config(ROOT, overrides=config)
except InputError as error:
    raise WorkflowError(str(error)) from None

RUN = f"results/{config['run']}"
workspace.avoid_spaces_in_interpreter_path()

# A cluster's job reads this file too, so it agrees with its planner.
if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
    with workflow.sourcecache.open(workflow.current_basedir.join("../envs/mncodes.yaml")) as file:
        use_conda_environment(yaml.safe_load(file))
else:
    use_conda_environment(None)


onsuccess:
    describe_run(RUN, config)


onerror:
    describe_run(RUN, config)
