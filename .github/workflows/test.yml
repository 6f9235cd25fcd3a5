# Runs the README's tests: with make on Linux, and by its steps without make on Windows and macOS.
name: Tests

on:
  push:
  pull_request:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

# Without the real data, fail rather than fall back on the synthetic stand-in.
env:
  REPLICATION_NEED_DATA: "1"
  REPLICATION_DATA: ~/replication-data

jobs:
  with-make:
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.15"]
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - uses: actions/cache@v5
        with:
          path: ${{ env.REPLICATION_DATA }}
          key: data-${{ hashFiles('replication_extras/datasets/networks.py') }}
      - run: make test

  without-make:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
          cache: pip
          cache-dependency-path: constraints.txt
      - uses: actions/cache@v5
        with:
          path: ${{ env.REPLICATION_DATA }}
          key: data-${{ hashFiles('replication_extras/datasets/networks.py') }}
      - run: python -m venv .venv
      - name: Activate it for the later steps
        shell: python
        run: |
          import os
          scripts = os.path.abspath(os.path.join(".venv", "Scripts" if os.name == "nt" else "bin"))
          with open(os.environ["GITHUB_PATH"], "a", encoding="utf-8") as path:
              print(scripts, file=path)
      - run: pip install -c constraints.txt -e ".[book,test,grade]"
      - run: jupyter-book build . -W -n
      - run: pytest -m "not slow"
