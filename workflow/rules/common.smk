# What rules share: their settings and resources, and the files of each target.

import os
from collections import namedtuple

from mncodes.pipeline import budgets
from mncodes.pipeline.params import ShownAsText
from mncodes.pipeline.provenance import by_last_name, setting
from mncodes.questions.catalogue import NO_STUDY, QUESTIONS, STUDIES, TABLES, has_study, tables_in
from mncodes.questions.toolkit.declaration import Figure, Files, Table


def from_config(*keys):
    """Values by their full keys, such as "tap.N", which the provenance repeats."""
    return ShownAsText({key: setting(config, key) for key in keys})


def in_jobs(trials):
    size = budgets.TRIALS_A_JOB
    return [list(range(first, min(first + size, trials))) for first in range(0, trials, size)]


def budget(of_job=lambda wildcards: budgets.LIGHT):
    """What to ask a cluster for. Each further attempt gets twice as much."""
    return {
        "mem_mb": lambda wildcards, attempt: of_job(wildcards).memory * 2 ** (attempt - 1),
        "runtime": lambda wildcards, attempt: of_job(wildcards).minutes * 2 ** (attempt - 1),
    }


def reported(path):
    """In the report, a file stands under its question's title, with that question's caption."""

    def name(wildcards):
        return Path(path.format(**wildcards)).name

    def title(wildcards):
        own = {wildcards.get("study"), Path(name(wildcards)).stem, Path(path).parent.name}
        question = next(q for q in QUESTIONS if own & {output.name for output in q.outputs})
        return f"{QUESTIONS.index(question) + 1:02}. {question.readme['title']}"

    return report(
        path, caption="../report/caption.rst", category=title, labels=lambda w: {"file": name(w)}
    )


def table(name):
    return f"{RUN}/tables/{name}.csv"


def files_of(output):
    """The first is the one that the report shows."""
    if isinstance(output, Figure):
        return [f"{RUN}/figures/{output.name}.{kind}" for kind in ("png", "pdf")]
    if isinstance(output, Files):
        return [f"{RUN}/{output.name}/{name}" for name in output.names(config)]
    return [table(output.name)]


def results(*targets, kinds=Table | Figure | Files):
    asked = [question for question in WANTED if question.target in targets]
    outputs = [output for question in asked for output in (*tables_in(question), *question.outputs)]
    return list(
        dict.fromkeys(path for o in outputs if isinstance(o, kinds) for path in files_of(o))
    )


def tables_behind(targets):
    """Their own, and those of other targets that their figures are drawn from."""
    figures = (o for q in WANTED if q.target in targets for o in q.outputs if isinstance(o, Figure))
    drawn = (table(name) for figure in figures for name in needs_of(figure).values())
    return list(dict.fromkeys([*results(*targets, kinds=Table), *drawn]))


def needs_of(output):
    """The name of the table that each argument gets."""
    return output.needs if isinstance(output.needs, dict) else {n: n for n in output.needs}


WANTED = [question for question in QUESTIONS if question.is_wanted(config)]
IS_STUDY = has_study(config)
PAPER = ["fig1a", "fig1b", "claims"]
LONG = ["extensions", "benchmark", "designs"]
PAGES = [f"{RUN}/{page}.{kind}" for kind in ("html", "md") for page in ("article", "claims")]
PROVENANCE = f"{RUN}/provenance.json"


def everything(wildcards):
    return study_results(wildcards) if IS_STUDY else [*results(*PAPER), *PAGES, PROVENANCE]


def study_results(wildcards):
    if not IS_STUDY:
        raise WorkflowError(NO_STUDY)
    return [*results("study"), PROVENANCE]


def results_folder():
    """results/, after any prefix that an importing workflow gives it."""
    return Path(rules.provenance.output[0]).parent.parent


def is_made(path):
    return (results_folder() / Path(path).relative_to("results")).exists()


def published_folder():
    """This folder's own, or else the one that ships with the package."""
    own = (results_folder() / "published").resolve()
    return own if (own / "tables").is_dir() else ROOT / "results" / "published"


def as_input(path):
    """A published file, by way of this folder: Snakemake would expand {x} or <b> in one above it.

    `local` keeps an importing workflow's prefix off it.
    """
    return local(os.path.relpath(path))


def article_sources(wildcards):
    """This run's tables and figures, and the published ones of the long targets."""
    borrowed = (published_folder() / Path(p).relative_to(RUN) for p in results(*LONG))
    paths = [*results(*PAPER, kinds=Table | Figure), *(as_input(p) for p in borrowed if p.exists())]
    return [path for path in paths if path.endswith((".csv", ".png"))]


def captions():
    return {name: text for q in QUESTIONS for name, text in q.readme.items() if ".png" in name}


def tables_to_check(wildcards):
    """The paper's, and every other published one that this run has made."""
    made = [table(name) for name in TABLES if (published_folder() / f"tables/{name}.csv").exists()]
    return beside_published([*results(*PAPER, kinds=Table), *filter(is_made, made)])


def beside_published(tables):
    fresh, published = list(dict.fromkeys(tables)), published_folder() / "tables"
    return {"fresh": fresh, "published": [as_input(published / Path(path).name) for path in fresh]}


def results_to_publish(wildcards):
    """The paper's, and those of the long targets if this run has begun them."""
    begun = [name for name in LONG if any(map(is_made, results(name)))]
    return results(*PAPER, *begun)


Step = namedtuple("Step", "name script needs files log params budget threads")


def steps_of(question):
    """The rules that follow from a question's declaration, but for those of studies.smk."""
    for output in question.outputs:
        is_figure = isinstance(output, Figure)
        if output.name in (("fig1a", "fig1b") if is_figure else STUDIES):
            continue
        verb = {Table: "measure", Figure: "plot", Files: "export"}[type(output)]
        subject = output.name if question.name in output.name else f"{question.name}_{output.name}"
        shown, *others = files_of(output)
        step = Step(
            name=f"{verb}_{subject}",
            script=verb,
            needs={argument: table(name) for argument, name in needs_of(output).items()},
            files=[reported(shown), *others],
            log=Path(shown).relative_to(RUN).with_suffix(""),
            params={"modules": [question.module_path(output.module)]},
            budget=budgets.LIGHT,
            threads=1,
        )
        if verb == "measure":
            yield from _measuring(step, output)
        else:
            step.params["caption"] = question.readme.get(Path(shown).name)
            yield step


def files_read_by(parts):
    """The hash of each of the user's matrix files, by its name."""
    sources = (part.get("source", {}) for part in parts.values())
    return ShownAsText({own["file"]: own["sha256"] for own in sources if "file" in own})


def _measuring(step, output):
    """One rule; or one for the parts of long work, and one that gathers them."""
    settings, split_by = from_config(*output.settings), from_config(*output.split_by)
    step.params["settings"] = settings
    step.params["modules"] += output.judges
    if not output.parts:
        step.params["arguments"] = {"judges": list(output.judges)} if output.judges else {}
        threads = os.cpu_count() if output.runs_alone else 1
        yield step._replace(budget=budgets.measuring(by_last_name(settings)), threads=threads)
        return
    parts, folder = output.parts(**by_last_name(split_by)), f"parts/{output.name}"
    if not output.has_own_rule:
        yield step._replace(
            files=[f"{RUN}/{folder}/{{part}}.csv"],
            log=f"{folder}/{{part}}",
            params=step.params | {"arguments": lambda wildcards: parts[wildcards.part]},
            budget=max(budgets.measuring(by_last_name(settings) | part) for part in parts.values()),
        )
    yield step._replace(
        name=step.name.replace("measure", "gather", 1),
        script="stack_tables",
        needs={f"part{i}": f"{RUN}/{folder}/{part}.csv" for i, part in enumerate(parts)},
        params={"settings": split_by, "files": files_read_by(parts)},
    )
