"""Jobs that are forked from the preloader behave as those that start afresh."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from inritsu.utils.workflow.preloader import preloaded

STEP = """
import os, sys, time
from inritsu.utils.errors import InritsuError

def main(job):
    job.output("note").write_text(f"{os.getpid()} {'wave' in sys.modules} {os.environ['ASKED']}")
    if os.environ["ASKED"] == "fail":
        raise InritsuError("bad_call", "no good")
    if os.environ["ASKED"] == "die":
        os.kill(os.getpid(), 9)
    if os.environ["ASKED"] == "wait":
        time.sleep(100)
"""


@pytest.fixture(scope="module")
def variables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("steps")
    (folder / "step.py").write_text(STEP)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(folder))
        with preloaded(["wave", "inritsu.utils.workflow.job"]) as own:
            if not own:
                pytest.skip("this system has no preloader")
            yield {**os.environ, **own, "OMP_NUM_THREADS": "1"}


def started(folder, variables, asked):
    files = json.dumps({"in": {}, "out": {"note": ["note"]}, "wildcards": {}})
    command = [sys.executable, "-m", "inritsu.utils.workflow.launch", "step", files, "{}", "job.log", "900", "rule"]
    return subprocess.Popen(command, cwd=folder, env={**variables, "ASKED": asked}, stderr=subprocess.PIPE, text=True)


@pytest.mark.parametrize("asked, status, said", [("work", 0, ""), ("fail", 1, "no good"), ("die", 1, "was killed")])
def test_a_forked_job_has_its_own_folder_variables_messages_and_status(variables, tmp_path, asked, status, said):
    job = started(tmp_path, variables, asked)
    assert said in job.communicate()[1] and job.returncode == status
    assert (tmp_path / "note").read_text().split()[1:] == ["True", asked]


def test_a_job_that_cannot_reach_it_starts_afresh_and_counts_only_its_own_memory(variables, tmp_path):
    assert len(b"x" * 10**9) > 900 * 2**20
    job = started(tmp_path, {**variables, "INRITSU_PRELOADER": str(tmp_path / "gone")}, "work")
    assert job.communicate()[1] == "" and (tmp_path / "note").read_text() == f"{job.pid} False work"


def test_a_cancelled_job_ends(variables, tmp_path):
    job, note = started(tmp_path, variables, "wait"), tmp_path / "note"
    while job.poll() is None and not (note.exists() and note.read_text()):
        time.sleep(0.02)
    forked = Path("/proc", note.read_text().split()[0])
    assert forked.exists()
    job.kill()
    job.communicate(timeout=30)
    for _ in range(500):
        if forked.exists():
            time.sleep(0.02)
    assert not forked.exists()
