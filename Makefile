PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: notebooks generated run test test-composites lint bench accuracy validation coverage

run: $(VENV)/installed
	$(BIN)/workbench predict SiH

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m "not composite"

test-composites: $(VENV)/installed-dev
	$(BIN)/python -m pytest -q -n auto --dist worksteal -m composite

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.speed

accuracy: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.accuracy --ab-initio
	$(BIN)/python -m benchmarks.atlas_accuracy
	$(BIN)/python -m benchmarks.composite_parts

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@ $(VENV)/installed

validation: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.validation

coverage: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.coverage

generated: $(VENV)/installed-dev
	$(BIN)/workbench schema > recipes/recipe.schema.json
	$(BIN)/python -m tools.write_keys > workbench/api/keys.py

notebooks: $(VENV)/installed-dev
	$(BIN)/python -m pip install -q nbclient ipykernel
	PATH=$(abspath $(BIN)):$$PATH $(BIN)/python -m tools.run_notebooks
