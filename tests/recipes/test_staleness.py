"""After any one change, a rerun equals a run from nothing, or warns. It runs a copy of the code, and edits that."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from support import ROOT, command

from inritsu.local import SHIPPED_PHONES
from inritsu.utils.formats.locate import files_behind, is_traceable
from inritsu.utils.formats.text import read_json
from inritsu.utils.workflow import internals
from inritsu.utils.workflow.records import Record, write_versions

WARNING = "by other code than is now installed"


class Project:
    def __init__(self, folder, words):
        self.folder, self.words, self.code, self.settings = folder, words, folder / "code/inritsu", []
        for name in ("utils", "steps", "local", "conf"):
            shutil.copytree(ROOT / name, self.code / name)
        for name in ("__init__.py", "__main__.py", "Snakefile"):
            shutil.copy2(ROOT / name, self.code)
        (self.code / "results").symlink_to(ROOT / "results")
        (folder / "mine").mkdir()
        for name in ("noun", "banana"):
            shutil.copy(words[name], folder / f"mine/{name}.wav")
        (folder / "mine/wav.scp").write_text(f"a cat {folder}/mine/noun.wav |\nb {folder}/mine/banana.wav\n")
        (folder / "mine/text").write_text("a record\nb banana\n")
        self.variables = {**os.environ, "PYTHONPATH": str(folder / "code")}

    def run(self, place, *arguments):
        """Its messages, and the features that later stages would read."""
        (home := self.folder / place).mkdir(exist_ok=True)
        settings = [f"own_corpora.mine.path={self.folder}/mine", "stress.words=[mine]", "allow_commands=true"]
        flags = [f"--set={setting}" for setting in settings + self.settings]
        call = command("run", "stress", "--stop-stage", 2, *flags, *arguments)
        done = subprocess.run(call, cwd=home, env=self.variables, capture_output=True, text=True)
        assert not done.returncode, done.stderr
        index = read_json(max(home.glob("data/mine/2_features/*.json"), key=os.path.getmtime))
        arrays = [array for path in index["features"] for array in np.load(home / path).values()]
        return done.stderr, [array.tobytes() for array in arrays]

    def edit(self, name, old, new):
        assert old in (text := (self.code / name).read_text())
        (self.code / name).write_text(text.replace(old, new))

    def upgrade(self, library):
        (record := self.folder / f"code/{library}-99.dist-info").mkdir()
        (record / "METADATA").write_text(f"Name: {library}\nVersion: 99\n")


CHANGES = {
    "a setting": lambda own: own.settings.append("features.preemphasis=0.5"),
    "the file behind a command": lambda own: shutil.copy(own.words["verb"], own.folder / "mine/noun.wav"),
    "the code of stage 2": lambda own: own.edit("utils/dsp/tracks.py", "np.hamming", "np.hanning"),
    "the code of a reader": lambda own: own.edit("utils/formats/kaldi.py", "start=start,", "start=start + 0.05,"),
    "a library with a model": lambda own: own.upgrade("pocketsphinx"),
}


def test_after_each_change_a_rerun_equals_a_run_from_nothing_or_warns_until_it_does(tmp_path, words):
    project = Project(tmp_path, words)
    said, first = project.run("kept")
    project.edit("utils/stress/network.py", "import torch\n", "import torch  # Of a later stage.\n")
    assert WARNING not in said + project.run("kept")[0]
    for name, change in CHANGES.items():
        change(project)
        said, again = project.run("kept")
        if WARNING not in said:
            assert again == project.run(name)[1] != first, name
        else:
            if (stage := said.rpartition("--stage ")[2][0]) == "1" and "reader" in name:
                assert WARNING in project.run("kept", "--stage", 2)[0], name
            said, again = project.run("kept", "--stage", stage)
            assert WARNING not in said and (again != first or "library" in name), name
        first = again


ALIGNERS = """
from pathlib import Path
from inritsu.utils.workflow import code, records

for corpus in ("corpus", "japanese"):
    module = f"inritsu.steps.{corpus}.align"
    if not (log := Path(f"data/{corpus}/log/3_align.log")).parent.exists():
        records.Record(shared_code=[records.shared_code(3, module, code.step_digest(module))]).save(log)
    print(records.other_shared_code_warning(corpus))
"""


def test_another_acoustic_model_makes_the_english_alignments_stale(tmp_path, words):
    project = Project(tmp_path, words)
    (project.code / "results").unlink()
    (model := project.code / SHIPPED_PHONES.relative_to(ROOT)).parent.mkdir(parents=True)

    def warnings(content):
        model.write_text(content)
        call = [sys.executable, "-P", "-c", ALIGNERS]
        return subprocess.check_output(call, cwd=tmp_path, env=project.variables, text=True).splitlines()

    assert warnings("old") == ["None", "None"]
    english, japanese = warnings("new")
    assert WARNING in english and "--stage 3" in english and japanese == "None"


STEP = """
from pathlib import Path

def main(job):
    job.output("note").write_text("old")
    if job.given["edit"]:
        Path(__file__).write_text(Path(__file__).read_text().replace("old", "newer"))
"""
DRIVER = """
import json, os, subprocess, sys
from inritsu.utils.workflow.preloader import preloaded

with preloaded(["inritsu.steps.own"]) as variables:
    for name, edit in (("a", False), ("b", True), ("c", False)):
        os.makedirs(f"exp/{name}/r")
        files = json.dumps({"in": {}, "out": {"note": [f"exp/{name}/r/note"]}, "wildcards": {}})
        job = ["inritsu.steps.own", files, json.dumps({"edit": edit}), f"exp/{name}/r/log/4_own.log", "900", "r_4_own"]
        launch = [sys.executable, "-P", "-m", "inritsu.utils.workflow.launch"]
        subprocess.run(launch + job, env={**os.environ, **variables}, check=True)
"""


def test_code_that_changes_during_a_run_is_never_recorded_as_other_code(tmp_path, words):
    project = Project(tmp_path, words)
    (project.code / "steps/own.py").write_text(STEP)
    subprocess.run([sys.executable, "-P", "-c", DRIVER], cwd=tmp_path, env=project.variables, check=True)
    before, during, after = (Record.read(tmp_path / f"exp/{name}/r/log/4_own.time.json") for name in "abc")
    assert [(tmp_path / f"exp/{name}/r/note").read_text() for name in "abc"] == ["old", "old", "newer"]
    assert not during.key and "unknown" in during.code and before.code != after.code and not after.reused_from


def test_the_versions_are_those_that_made_the_files(tmp_path):
    for name, version in (("4_a", "2.0"), ("5_b", "2.1")):
        Record(versions={"numpy": version, "commit": None}).save(tmp_path / f"log/{name}.log")
    write_versions(tmp_path)
    assert read_json(tmp_path / "version.json") == {"numpy": "2.0, 2.1", "commit": None}
    (tmp_path / "log/4_a.time.json").write_text(json.dumps({"seconds": 1}))
    (tmp_path / "version.json").write_text(json.dumps({"numpy": "1.9", "commit": "abc"}))
    write_versions(tmp_path)
    assert read_json(tmp_path / "version.json")["numpy"] == "1.9, 2.1"


@pytest.mark.parametrize(
    "written, traceable",
    [
        ("sox 'a b.wav' -t wav - |", True),
        ("cat <a\\ b.wav|", True),
        ("dd if='a b.wav' |", True),
        ("sox a*.wav -t wav - |", True),
        ("sox $(cat list) 'a b.wav' -t wav - |", False),
        ("fetch-take 17 |", False),
    ],
)
def test_the_files_behind_a_command(tmp_path, monkeypatch, written, traceable):
    monkeypatch.chdir(tmp_path)
    Path("a b.wav").touch()
    assert is_traceable(written) == traceable and (not traceable or files_behind(written) == ["a b.wav"])


def test_a_command_whose_input_is_unknown_is_named_once(tmp_path, words):
    (tmp_path / "wav.scp").write_text("".join(f"{name} cat $(echo {words['noun']}) |\n" for name in "ab"))
    (tmp_path / "text").write_text("a record\nb record\n")
    flags = "--set", "own_corpora.mine.path=.", "--set", "stress.words=[mine]", "--set", "allow_commands=true"
    done = subprocess.run(command("run", "stress", "--stop-stage", 1, *flags), cwd=tmp_path, capture_output=True)
    assert not done.returncode and done.stderr.count(b"goes unseen") == 1


def test_a_snakemake_with_other_internals_costs_only_speed_and_the_bars():
    other = SimpleNamespace()
    internals.set_priorities(other, len)
    internals.lift_default_rate_limit(other)
    assert internals.config_files(other) == [] and internals.forced_rules(other) is internals.job_counts(other) is None
