"""A process that loads the libraries once and forks each local job, most of which take less time than that loading."""

from __future__ import annotations

import importlib
import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NoReturn

from .code import is_as_loaded
from .launch import DECLINED, VARIABLE, run_step
from .rules import MALLOC_SETTINGS

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@contextmanager
def preloaded(modules: Sequence[str]) -> Iterator[dict[str, str]]:
    """The variables that send jobs to it. There are none where forking is unsafe, or no socket can be made."""
    # Whoever can reach the socket can run code, so it lies in a folder that only this user can enter.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        address = os.path.join(folder, "jobs")
        with suppress(OSError):
            server.bind(address)
        if sys.platform != "linux" or not os.path.exists(address):
            yield {}
            return
        server.listen(socket.SOMAXCONN)
        command = [sys.executable, "-P", "-m", __name__, str(server.fileno()), *modules]
        environment = {**MALLOC_SETTINGS, **os.environ, **_ONE_THREAD}
        with subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[server.fileno()], env=environment) as process:
            # If it dies, jobs must be refused, and not wait for it.
            server.close()
            try:
                yield {VARIABLE: address}
            finally:
                process.kill()


def _serve(server: socket.socket, modules: Sequence[str]) -> None:
    """Until standard input closes, as it does however the run ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for module in modules:
        importlib.import_module(module)
    # numba would do this at the first kernel of each job.
    importlib.import_module("numba.core.registry").cpu_target.target_context.refresh()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while 0 not in select.select([0, server.fileno()], [], [])[0]:
        with server.accept()[0] as connection:
            if not os.fork():
                server.close()
                _work(connection)


def _work(connection: socket.socket) -> NoReturn:
    """Become the job that `launch` hands over: with its streams, folder and variables, and ending when it does."""
    status = 1
    try:
        for number in (signal.SIGINT, signal.SIGCHLD):
            signal.signal(number, signal.SIG_DFL)
        streams = [os.open(os.devnull, os.O_RDONLY), *socket.recv_fds(connection, 1, 2)[1]]
        for standard, stream in enumerate(streams):
            os.dup2(stream, standard)
        module, arguments, folder, variables = json.loads(connection.makefile("rb").readline())
        os.chdir(folder)
        os.environ.update(variables)
        threading.Thread(target=_follow, args=[connection], daemon=True).start()
        if is_as_loaded():
            run_step(module, arguments)
            status = 0
        else:
            status = DECLINED
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            connection.sendall(bytes([status]))
        os._exit(status)


def _follow(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.recv(1)
    os._exit(1)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])), sys.argv[2:])
