"""Wait for what other processes do, however slow the machine."""

import time

import psutil

PATIENCE = 180  # seconds


def wait_for(condition, explain=str):
    end = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < end, explain()
        time.sleep(0.1)
    return result


def is_dead(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
