PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/python -m pytest -n 2 --dist loadgroup --no-loadscope-reorder

.PHONY: run test test-system lint docs constraints

run: .venv/installed
	$(BIN)/python -m etp_exp $(ARGS)

test: .venv/installed-dev
	$(PYTEST) -m "not system" $(ARGS)

# Slurm, several nodes, faults, browsers, LaTeX and the wheel.
test-system: .venv/installed-dev
	$(PYTEST) -m system $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed-dev
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs site

# After a change of dependencies: pin what is installed. Test before you commit the result.
constraints:
	echo "# The versions that the tests pass with. \`make constraints\` writes this file." > constraints.txt
	$(BIN)/python -m pip freeze --exclude etp-exp >> constraints.txt

# uv installs in a fraction of pip's time. It does not read pip's settings, such as a site's own
# index, so pip takes over where uv fails.
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
UV := $(BIN)/uv pip install --quiet --system-certs --python .venv --constraint constraints.txt

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(PIP) uv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/uv
	$(UV) --editable . || $(PIP) --editable .
	touch $@

.venv/installed-dev: pyproject.toml constraints.txt | $(BIN)/uv
	$(UV) --editable ".[dev]" || $(PIP) --editable ".[dev]"
	touch $@ .venv/installed
