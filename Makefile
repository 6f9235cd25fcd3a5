# Each target first creates .venv, with the versions pinned in constraints.txt.
# book/developing.md lists the targets.
PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
OLDEST := .venv/oldest
NEWEST := .venv/newest
NEWEST_PYTHON ?= python3.15
PYTEST := pytest --numprocesses 2 --dist loadfile
# Says whether the real tables were checked.
CHECKED := $(BIN)/python book/_ext/checked.py _build/executed
# The tests of the package alone, and of those the ones that take seconds.
PACKAGE_TESTS := -m "not slow" --ignore tests/book --ignore tests/assignments --ignore tests/test_install.py
QUICK_TESTS := $(PACKAGE_TESTS) --ignore tests/paper --ignore-glob "*/test_analyse*" --ignore-glob "*/test_workers.py"

.PHONY: book pdf site serve lab coursework assignments grade marking
.PHONY: lint check test test-slow test-oldest test-newest bench record clean

book: .venv/has-book
	$(BIN)/jupyter-book build . --warningiserror --nitpick --keep-going
	@$(CHECKED)

pdf: .venv/has-pdf book
	$(BIN)/python book/_ext/printing.py

site: .venv/has-site book
	$(BIN)/python book/_ext/website.py

serve:
	@test -d _build/site/lite || $(MAKE) site
	$(PYTHON) -m http.server $(PORT) --bind 127.0.0.1 --directory _build/site

lab: .venv/has-lab
	$(BIN)/python book/_ext/lab.py $(ARGS)

coursework: .venv/has-book
	$(BIN)/python book/_ext/handouts.py

assignments: .venv/has-grade
	$(BIN)/python -m assignments hand-out "$(ROSTER)" $(ARGS)

grade: .venv/has-grade
	$(BIN)/python -m assignments grade "$(SUBMISSIONS)" --roster "$(ROSTER)" $(ARGS)

marking: .venv/has-grade
	$(BIN)/python -m assignments mark $(ARGS)

lint: .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/oxlint book/_static replication_extras
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

# Without the real data, the tests that need it skip.
check: lint
	REPLICATION_DATA=_build/no-data REPLICATION_OFFLINE=1 REPLICATION_NEED_DATA=0 \
		$(BIN)/$(PYTEST) -rfE $(QUICK_TESTS)

test: lint .venv/has-grade
	$(MAKE) --no-print-directory book
	$(BIN)/$(PYTEST) -m "not slow"
	@$(CHECKED)

test-slow: .venv/has-test .venv/has-grade .venv/has-lab site
	$(BIN)/$(PYTEST) --dist loadgroup -m slow

test-oldest: $(OLDEST)/ready
	$(OLDEST)/bin/$(PYTEST) $(PACKAGE_TESTS)

# It has a build of its own, and so its own runs of the notebooks.
test-newest: $(NEWEST)/ready
	$(NEWEST)/bin/jupyter-book build . --warningiserror --nitpick --keep-going --path-output _build/newest
	$(NEWEST)/bin/$(PYTEST) $(PACKAGE_TESTS)

bench: .venv/has-test .venv/has-bench
	$(BIN)/python benchmarks/run.py $(ARGS)

record: .venv/has-test
	$(BIN)/python -m data.studies $(ARGS)

clean:
	rm -rf _build

.venv/has-book: pyproject.toml constraints.txt
	@$(PYTHON) -c "import sys; sys.version_info >= (3, 11) or sys.exit('Python 3.11 or later is needed: make PYTHON=python3.12')"
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[book]"
	touch $@

# Any other extra of pyproject.toml.
.venv/has-%: .venv/has-book
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[book,$*]"
	touch $@

# Where both files pin a package, the first wins.
$(OLDEST)/ready: constraints-oldest.txt constraints.txt pyproject.toml
	@$(PYTHON) -c "import sys; (3, 11) <= sys.version_info < (3, 13) or sys.exit('The oldest versions need Python 3.11 or 3.12: make PYTHON=python3.12')"
	test -x $(OLDEST)/bin/pip || $(PYTHON) -m venv $(OLDEST)
	awk -F== '!pinned[$$1]++' constraints-oldest.txt constraints.txt > $(OLDEST)/constraints.txt
	$(OLDEST)/bin/pip install --quiet --constraint $(OLDEST)/constraints.txt --editable ".[test]" ipython
	touch $@

$(NEWEST)/ready: constraints.txt pyproject.toml
	test -x $(NEWEST)/bin/pip || $(NEWEST_PYTHON) -m venv $(NEWEST)
	$(NEWEST)/bin/pip install --quiet --constraint constraints.txt --editable ".[book,test]"
	touch $@
