PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.installed

# Without its cache of byte code, each process that a test starts would take a second longer.
unexport PYTHONDONTWRITEBYTECODE

QUICK_TESTS := src tests/test_style.py tests/algebra tests/geometry tests/language \
	tests/api/test_results.py tests/api/test_library.py tests/planning/test_choose.py \
	tests/methods/test_other_columns.py tests/methods/test_transfer.py::test_the_plain_transfer_matrix_agrees_with_the_fast_one

.PHONY: demo quick test lint docs install

demo: $(READY)
	$(BIN)/polyzoo count "column-convex & step(overlap >= 2)" -n 12
	$(BIN)/polyzoo count all -n 28

quick: lint
	$(BIN)/pytest -q -n 2 --dist worksteal $(QUICK_TESTS)

test: lint
	$(BIN)/mkdocs build --strict
	$(BIN)/pytest -q -n 2 --dist worksteal $(PYTEST_FLAGS)

lint: $(READY)
	$(BIN)/ruff check src tests benchmarks docs/*.py
	$(BIN)/ruff format --check src tests benchmarks docs/*.py
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

docs: $(READY)
	$(BIN)/python docs/api_reference.py
	$(BIN)/mkdocs build --strict

install: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint constraints.txt --editable ".[dev]"
	touch $@
