# The one place that reaches into Snakemake, which has no hook for either of these:
#
# - Records decide what runs (mncodes.pipeline.records). Snakemake goes by files' times and its own
#   metadata, which a copy, a move or a kill leaves wrong.
# - A run's folder has one writer. Snakemake's lock outlives a kill, and a module's `onstart` is
#   never called.

import functools
import signal
import time

from mncodes.pipeline import launcher, lifeline
from mncodes.pipeline.records import Task, identity_of, run_folders


def is_ours(job):
    """An importing workflow has jobs of its own."""
    return job.rule.module_globals is globals()


def current_jobs(dag):
    """Those whose results need not be made again. Every other job of ours is forced."""
    tasks, current = {}, set()
    for job in (job for level in dag.toposorted() for job in level):
        if not (is_ours(job) and job.output):
            continue
        before = dag.job_dependencies(job)
        made = {
            path: tasks[j].identity_of(path) for j in before & tasks.keys() for path in j.output
        }
        inputs = [made.get(path) or identity_of(path) for path in job.input]
        with workflow.sourcecache.open(job.rule.basedir.join(job.rule.script)) as script:
            task = Task(Path(job.rule.script).stem, script.read(), dict(job.params.items()), inputs)
        tasks[job] = task
        if not task.is_done(job.input, job.output):
            dag.forcefiles.update(job.output)
        elif all(map(is_ours, before)):
            current.add(job)
    return current


def asked_again(dag):
    """By --forcerun and its like, with all that follows from them."""
    forced = [
        job
        for job in dag.jobs
        if job.rule in dag.forcerules or not dag.forcefiles.isdisjoint(job.output)
    ]
    return set(dag.bfs(dag.depending, *forced))


claim_once = functools.cache(workspace.claim_run)


def claim(dag):
    written = [path for job in dag.jobs if is_ours(job) for path in (*job.output, *job.log)]
    try:
        for folder in run_folders(config["run"], written):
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


def prepare_dag(*arguments, snakemakes=workflow._prepare_dag, **options):
    snakemakes(*arguments, **options)
    dag = workflow.dag
    check_incomplete, update_needrun, clean = dag.check_incomplete, dag.update_needrun, dag.clean
    is_running = workflow.executor_plugin is not None
    is_writing = is_running and not workflow.dryrun

    async def check_incomplete_of_others():
        if all(is_ours(job) for job in dag.jobs if job.output):
            workflow.persistence.lock = workflow.persistence.noop
        else:
            await check_incomplete()

    async def plan(create_inventory=False):
        if is_writing:
            claim(dag)
        again, current = asked_again(dag), current_jobs(dag)
        if is_running:
            # Without its job, a current result is a given file.
            for job in current - again:
                dag.delete_job(job, recursive=False)
        elif stale := sorted(filter(os.path.exists, dag.forcefiles)):
            logger.warning(f"warning: {len(stale)} files are not current, such as {stale[0]}")
        dag.cleanup()
        await update_needrun(create_inventory)
        if is_writing and any(map(is_ours, dag.needrun_jobs())):
            tie_jobs_to_command()

    async def delete_output(only_temp=False, dryrun=False):
        if not dryrun:
            claim(dag)
        await clean(only_temp, dryrun)

    dag.check_incomplete, dag.update_needrun, dag.clean = (
        check_incomplete_of_others,
        plan,
        delete_output,
    )


if workflow.is_main_process:
    workflow._prepare_dag = prepare_dag
