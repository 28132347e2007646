# `.venv/bin/pre-commit install` turns these on. They use the versions of constraints.txt.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types_or: [python, pyi]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, pyi]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        files: ^etp_exp/
        pass_filenames: false
      - id: layers
        name: imports run one way
        entry: .venv/bin/lint-imports
        language: system
        files: ^etp_exp/
        pass_filenames: false
