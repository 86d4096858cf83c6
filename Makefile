PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

.PHONY: demo test install

demo: $(READY)
	$(BIN)/polyzoo count "column-convex & step(overlap >= 2)" -n 12
	$(BIN)/polyzoo count all -n 28

test: $(READY)
	$(BIN)/ruff check src tests benchmarks
	$(BIN)/ruff format --check src tests benchmarks
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/pytest -q -n 2

install: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
