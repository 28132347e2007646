name: The README's commands

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  readme:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13"]
    env:
      ETP_DATA: ${{ github.workspace }}/../etp-data
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install LaTeX, for the tests of the reports
        run: >
          sudo apt-get update && sudo apt-get install --yes --no-install-recommends
          texlive-latex-base texlive-latex-recommended lmodern poppler-utils
      - run: make run
      - run: echo "$PWD/.venv/bin" >> "$GITHUB_PATH"
      - run: mkdir -p "$ETP_DATA" && etp-exp fetch
      - run: make test test-system
      - run: make lint docs
      - run: etp-exp +experiment=socha_e2sa dry_run=true
      - run: etp-exp +experiment=socha_e2sa seeds=3 budget.seconds=10
      - run: etp-exp solve examples/college --out timetable.csv
