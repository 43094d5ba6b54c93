# The one place that reaches into Snakemake, which has no hook for either of these:
#
# - Records decide what is out of date (mncodes.pipeline.records). Snakemake goes by files' times
#   and its own metadata, which a copy, a move or a kill leaves wrong.
# - A run's folder has one writer. Snakemake's lock outlives a kill, and a module's `onstart` is
#   never called.
#
# Each of our jobs gets a reason to run that rests on its record. The graph of jobs is left as it
# is, and Snakemake does the rest: it runs all that follows a job that runs, whoever owns that, and
# makes again a missing file that such a job needs.

import atexit
import functools
import signal
import sys
import time

from snakemake.jobs import Reason

from mncodes.pipeline import launcher, lifeline
from mncodes.pipeline.reasons import summary_of
from mncodes.pipeline.records import Task, identity_of, recorded_identity, run_folders


class ByRecord(Reason):
    """A reason to run in which the record's `difference` takes the place of times and metadata."""

    no_metadata = outdated_metadata = property(lambda self: False, lambda self, value: None)

    def clear(self):
        super().clear()
        self.difference = None

    def get_names(self):
        if self.forced:
            yield "forced"
        elif self.difference:
            yield self.difference
        elif self.missing_output:
            yield "its output is missing"
        elif self.updated_input_run:
            yield "an earlier job runs"

    def is_provenance_triggered(self):
        return False

    def __bool__(self):
        return not self.finished and any(self.get_names())

    def __str__(self):
        return "".join(self.get_names())


def is_ours(job):
    """An importing workflow has jobs of its own. Each of its `use rule` reads our files anew."""
    return ByRecord.__name__ in job.rule.module_globals


def compare_with_records(dag):
    """Give each job of ours its `ByRecord`. After a checkpoint, those that must run keep theirs."""
    foreseen = {}  # the identity that each output would get
    settings = {}  # of the jobs so far

    def identity(job, place):
        path = job.input[place]
        if os.path.exists(path):
            return identity_of(path)
        # A file that has been deleted counts as unchanged, unless its own task has changed.
        return foreseen.get(path) or recorded_identity(job.output[0], place)

    for job in (job for level in dag.toposorted() for job in level):
        if not (is_ours(job) and job.output):
            continue
        if not isinstance(dag.reason(job), ByRecord):
            dag._reason[job] = ByRecord()
        if dag.reason(job) or dag.finished(job) or awaits_its_inputs(job):
            continue
        inputs = [identity(job, place) for place in range(len(job.input))]
        name, params = Path(job.rule.script).stem, dict(job.params.items())
        task = Task(name, script_of(job.rule), params, inputs)
        foreseen |= {path: task.identity_of(path) for path in job.output}
        dag.reason(job).difference = task.difference(job.input, job.output, settings)
        settings |= task.settings


def awaits_its_inputs(job):
    """Whether a checkpoint's file stands in for them, which Snakemake is about to read."""
    return any(path.flags.get("checkpoint_target") and os.path.exists(path) for path in job.input)


@functools.cache
def script_of(rule):
    with workflow.sourcecache.open(rule.basedir.join(rule.script)) as script:
        return script.read()


def outdated(dag):
    """Our jobs whose records differ from their tasks, and that have not yet run."""
    unfinished = (job for job in dag.jobs if is_ours(job) and job.output and dag.reason(job))
    return [job for job in unfinished if dag.reason(job).difference]


def folders_of(jobs):
    """Those of the runs that our jobs among these write to."""
    folders = set()
    for job in filter(is_ours, jobs):
        folders |= run_folders(job.rule.module_globals["config"]["run"], [*job.output, *job.log])
    return folders


def require_writable(dag):
    for folder in filter(workspace.is_read_only, folders_of(dag.needrun_jobs())):
        raise WorkflowError(f"{folder} is read-only, but has jobs to run; a dry run tells why")


claim_once = functools.cache(workspace.claim_run)


def claim(dag):
    try:
        for folder in folders_of(dag.jobs):
            claim_once(folder)
    except InputError as error:
        raise WorkflowError(str(error)) from None


@functools.cache
def tie_jobs_to_command():
    def cancel_cluster_jobs():
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(60)
        os._exit(1)

    if workflow.local_exec:
        lifeline.end_with_owners()
        os.environ.update(lifeline.owning())
        launcher.start("snakemake")
    else:
        lifeline.end_with_owners(cancel_cluster_jobs)
        os.environ.pop(lifeline.OWNERS, None)


def methods_of(owner, *names):
    for name in names:
        if not hasattr(owner, name):
            raise WorkflowError(workspace.unknown_snakemake(f"it lacks the method {name}"))
    return [getattr(owner, name) for name in names]


def prepare_dag(*arguments, **options):
    """Snakemake's own, and then ours in front of four methods of the new graph."""
    snakemakes_prepare_dag(*arguments, **options)
    dag = workflow.dag
    check_incomplete, update_needrun, stats, clean = methods_of(
        dag, "check_incomplete", "update_needrun", "stats", "clean"
    )
    is_writing = workflow.executor_plugin is not None and not (workflow.dryrun or is_reporting)

    async def check_incomplete_of_others():
        if all(is_ours(job) for job in dag.jobs if job.output):
            workflow.persistence.lock = workflow.persistence.noop
        else:
            await check_incomplete()

    async def plan(create_inventory=False):
        if is_writing:
            claim(dag)
        compare_with_records(dag)
        await update_needrun(create_inventory)
        stale = outdated(dag)
        if not all(map(dag.needrun, stale)):
            raise WorkflowError(workspace.unknown_snakemake("it ignores our reasons to run a job"))
        os.environ.pop(workspace.HOOK_IS_PENDING, None)
        if is_reporting and stale:
            # A report is headed by this config, so it must not show the results of another.
            raise WorkflowError(
                f"{stale[0].output[0]} is not current: {dag.reason(stale[0])}. Run the workflow "
                "first, or report with the config that made it"
            )
        if is_writing and any(map(is_ours, dag.needrun_jobs())):
            require_writable(dag)
            tie_jobs_to_command()

    def stats_with_reasons():
        table, counts = stats()
        return table + summary_of(dag.reason(job).difference for job in outdated(dag)), counts

    async def delete_output(only_temp=False, dryrun=False):
        if not dryrun:
            claim(dag)
        await clean(only_temp, dryrun)

    dag.check_incomplete = check_incomplete_of_others
    dag.update_needrun = plan
    dag.stats = stats_with_reasons
    dag.clean = delete_output


def create_report(*arguments, **options):
    global is_reporting, has_reported
    is_reporting = True
    snakemakes_create_report(*arguments, **options)
    has_reported = True


def fail_if_never_asked():
    """Jobs refuse to start without the hook. But a dry run, an idle one or a report has none."""
    has_planned = getattr(workflow, "scheduler", None) or has_reported
    if workspace.HOOK_IS_PENDING in os.environ and has_planned:
        symptom = "it planned this run without our hook"
        print(f"error: {workspace.unknown_snakemake(symptom)}", file=sys.stderr, flush=True)
        os._exit(1)


is_reporting = has_reported = False
snakemakes_prepare_dag, snakemakes_create_report = methods_of(
    workflow, "_prepare_dag", "create_report"
)
is_hooked = snakemakes_prepare_dag.__name__ == prepare_dag.__name__  # by an earlier `use rule`
if workflow.is_main_process and not is_hooked:
    workflow._prepare_dag, workflow.create_report = prepare_dag, create_report
    os.environ[workspace.HOOK_IS_PENDING] = "1"
    atexit.register(fail_if_never_asked)
