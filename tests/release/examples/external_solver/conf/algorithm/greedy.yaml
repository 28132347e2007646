stages:
  program:
    _target_: etp_exp.algorithms.Executable
    command: [python3, greedy.py, "{instance}", "{output}", "{seconds}", "{seed}"]
    files: [greedy.py]
