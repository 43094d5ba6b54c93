PYTHON ?= python3
CORES ?= all

.PHONY: figures report test lint

figures: .venv/.ready
	.venv/bin/snakemake --scheduler greedy --cores $(CORES) fig1a fig1b

report: .venv/.ready
	.venv/bin/snakemake --scheduler greedy --cores $(CORES) all
	.venv/bin/snakemake --report results/paper/report.html all

test: .venv/.ready
	.venv/bin/python -m pytest

lint: .venv/.ready
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/snakefmt --check Snakefile workflow
	.venv/bin/snakemake --lint

.venv/.ready: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mncodes needs Python 3.11 or later; try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet --no-deps --requirement requirements.lock
	.venv/bin/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
