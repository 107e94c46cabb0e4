"""How a rule starts its stage script: `python -m THIS STEP ARGUMENTS…`. It imports nothing heavy until it must."""

from __future__ import annotations

import importlib
import json
import os
import socket
import sys

# The address of the run's `preloader`, where it has one.
VARIABLE = "INRITSU_PRELOADER"
# In place of an exit status: the code has changed since the preloader loaded it.
DECLINED = 255


def run_step(module: str, arguments: list[str]) -> None:
    # First, since it notes how the code stood when it was loaded.
    importlib.import_module(f"{__package__}.code")
    from .job import run_job

    run_job(importlib.import_module(module).main, arguments)


def handed_over(module: str, arguments: list[str]) -> int | None:
    """The job's exit status, or None where no preloader can take it."""
    # The preloader's numpy has one thread for good.
    if VARIABLE not in os.environ or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[VARIABLE])
        except OSError:
            return None
        request = json.dumps([module, arguments, os.getcwd(), dict(os.environ)])
        try:
            socket.send_fds(connection, [b"\0"], [1, 2])
            connection.sendall(f"{request}\n".encode())
            status = connection.recv(1)
        except ConnectionError:
            # It died before it took the job.
            return None
    if status == bytes([DECLINED]):
        return None
    if not status:
        name = module.rpartition("steps.")[2]
        print(f"  [{name}] error: the job was killed, perhaps for lack of memory. Use fewer cores.", file=sys.stderr)
    return status[0] if status else 1


if __name__ == "__main__":
    if (status := handed_over(sys.argv[1], sys.argv[2:])) is None:
        run_step(sys.argv[1], sys.argv[2:])
    sys.exit(status)
