PYTHON ?= python3
CORES ?= all
WORKERS ?= 2

INSTALL = .venv/bin/python -m pip install --quiet --no-deps
LOCK = uv pip compile --quiet pyproject.toml --universal --python-version 3.11 --no-annotate

.PHONY: figures report test test-quick lint locks docs site

figures: .venv/.ready
	.venv/bin/mncodes reproduce --cores $(CORES) fig1a fig1b

report: .venv/.ready
	.venv/bin/mncodes reproduce --cores $(CORES) all --report results/paper/report.html

test: .venv/.ready-dev
	.venv/bin/python -m pytest --numprocesses=$(WORKERS) --dist=loadgroup

test-quick: .venv/.ready-dev
	.venv/bin/python -m pytest --numprocesses=$(WORKERS) --dist=loadgroup -m "not slow"

lint: .venv/.ready-dev
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/snakefmt --check Snakefile workflow
	.venv/bin/snakemake --lint

docs: .venv/.ready
	.venv/bin/python -m mncodes.questions.columns > docs/columns.md
	.venv/bin/snakemake --rulegraph dot -- fig1a plot_basins plot_finite_size | dot -Tsvg > docs/rules.svg

site: .venv/.ready-site
	.venv/bin/python docs/site/build.py . site

locks:
	$(LOCK) --no-header --extra dev -o requirements-dev.lock
	$(LOCK) --no-header --group build --constraint requirements-dev.lock -o requirements.lock
	$(LOCK) --no-header --group site --constraint requirements-dev.lock -o requirements-site.lock
	$(PYTHON) workflow/envs/derive.py > workflow/envs/mncodes.yaml

.venv/.ready: requirements.lock pyproject.toml src/mncodes/basics/version.py
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mncodes needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --requirement requirements.lock
	$(INSTALL) --no-build-isolation --editable .
	touch $@

.venv/.ready-%: requirements-%.lock .venv/.ready
	$(INSTALL) --requirement $<
	touch $@
