# Publishes `make site`. In the repository's settings, set Pages to deploy from GitHub Actions.
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages
  cancel-in-progress: false

# Without the real data, fail rather than fall back on the synthetic stand-in.
env:
  REPLICATION_NEED_DATA: "1"
  REPLICATION_DATA: ~/replication-data

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - uses: actions/cache@v5
        with:
          path: ${{ env.REPLICATION_DATA }}
          key: data-${{ hashFiles('replication_extras/datasets/networks.py') }}
      - id: pages
        uses: actions/configure-pages@v6
      - run: make site
        env:
          REPLICATION_SITE: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/site
      - id: deployment
        uses: actions/deploy-pages@v5
