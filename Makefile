PYTHON ?= python3
BIN := .venv/bin
FILES ?= $(addprefix corpus/samples/,jia-mixed.txt yi-periodic-open.txt bing-bond.txt)

.PHONY: demo test lint bench

demo: .venv/installed
	$(BIN)/tuoguan compare $(FILES) -o report.html

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

bench: .venv/installed-dev
	$(BIN)/python -m bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[dev,ocr,cluster]"
	touch $@ .venv/installed
