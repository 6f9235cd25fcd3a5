# Each target first creates .venv, with the versions pinned in constraints.txt.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: book test coursework bench record clean

book: .venv/has-book
	$(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going

test: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(MAKE) book
	$(BIN)/pytest

coursework: .venv/has-book
	$(BIN)/python book/_ext/handouts.py

bench: .venv/has-test
	$(BIN)/python benchmarks/run.py $(ARGS)

record: .venv/has-book
	$(BIN)/python -m replication.paper.record $(ARGS)

clean:
	rm -rf _build

.venv/has-book: pyproject.toml constraints.txt
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11 or later is needed: make PYTHON=python3.12')"
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[book]"
	touch $@

.venv/has-test: .venv/has-book
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[book,test]"
	touch $@
