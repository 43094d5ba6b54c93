# The config, and the provenance that is written after a run.

from pathlib import Path

from mncodes.basics.errors import InputError
from mncodes.pipeline import workspace
from mncodes.pipeline.config import load_config, typed_overrides
from mncodes.pipeline.provenance import describe_run

ROOT = Path(str(workflow.current_basedir)).parent.parent
if not ROOT.is_dir():  # a module that was imported by its URL
    ROOT = workspace.workflow_root()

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


onsuccess:
    describe_run(RUN, config)


onerror:
    describe_run(RUN, config)
