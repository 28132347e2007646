PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint docs constraints

run: .venv/installed
	$(BIN)/python -m etp_exp $(ARGS)

test: .venv/installed
	$(BIN)/python -m pytest -n 2 --dist loadgroup --no-loadscope-reorder $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/installed
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs site

# After a change of dependencies: pin what is installed. Test before you commit the result.
constraints:
	echo "# The versions that the tests pass with. \`make constraints\` writes this file." > constraints.txt
	$(BIN)/python -m pip freeze --exclude etp-exp >> constraints.txt

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_ARGS) \
		--constraint constraints.txt --editable ".[dev]"
	touch $@
