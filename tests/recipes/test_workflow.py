"""Reruns, faults and comparisons, on the stress recipe and a small corpus of a user's own."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml
from kaldi_rules import kaldi_faults
from support import ROOT, call, command, said, spawn

import inritsu
from inritsu.local.demo.english import _NOUNS
from inritsu.steps.api.run import _with_profiles
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.text import read_json

CONFIG = {
    "shard_size": 30,
    "split": {"dev": 0.25, "test": 0.25},
    "stress": {
        "words": ["mine"],
        "paper": {"schemes": ["pos"], "min_count": 2, "hsmm": {"iterations": 1}},
        "best": {
            "network": {"layers": [2], "folds": 2, "width": 8, "epochs": 3},
            "restressed": {"words": 0},
            "degraded": {"words": 0},
        },
        "altered_test_words": 1,
        "shards": 1,
    },
}
RUN = ("run", "stress", "--config", "mine.yaml")


def project(folder, recordings, **changes):
    folder.mkdir(exist_ok=True)
    (folder / "mine.yaml").write_text(
        yaml.safe_dump({**CONFIG, "own_corpora": {"mine": {"path": str(recordings)}}, **changes})
    )
    return folder


def tables(folder, exp="default"):
    return {path.name: path.read_bytes() for path in (folder / "exp" / exp / "stress" / "7_tables").iterdir()}


def stamps(folder):
    return {str(path.relative_to(folder)): path.stat().st_mtime_ns for path in folder.rglob("*.time.json")}


def jobs_run(folder, *arguments):
    before = stamps(folder)
    spawn(folder, *RUN, *arguments)
    return sorted(
        os.path.basename(name).split("-")[0].split(".")[0]
        for name, stamp in stamps(folder).items()
        if before.get(name) != stamp
    )


@pytest.fixture(scope="module")
def recordings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus") / "my $words [1]"
    for number, word in enumerate(_NOUNS[:48]):
        write_audio(folder / f"{number:03d} it's.wav", said(" ".join(Lexicon().entry(word).pronunciations[0])))
        (folder / f"{number:03d} it's.txt").write_text(word)
    (folder / "empty.wav").touch()
    (folder / "empty.txt").write_text("apple")
    (folder / "broken.wav").write_text("not audio")
    (folder / "broken.txt").write_text("=<script>apple")
    return folder


@pytest.fixture(scope="module")
def first_run(tmp_path_factory, recordings):
    folder = project(tmp_path_factory.mktemp("finished"), recordings)
    return folder, spawn(folder, *RUN)


@pytest.fixture(scope="module")
def finished(first_run):
    return first_run[0]


def test_every_item_left_out_is_listed(finished):
    listed = {path.parts[-3]: path.read_text().splitlines()[1:] for path in finished.glob("data/mine/*/*/left_out.tsv")}
    assert {stage: [line.split("\t")[:2] for line in lines] for stage, lines in listed.items()} == {
        "1_data": [["empty", "bad_audio"]],
        "3_align": [["broken", "bad_audio"]],
    }


def test_plain_snakemake_finds_nothing_left_to_do(finished):
    arguments = [
        "-m",
        "snakemake",
        "-s",
        ROOT / "Snakefile",
        "-n",
        "--configfile",
        "mine.yaml",
        "--config",
        "recipes=[stress]",
    ]
    done = subprocess.run([sys.executable, *arguments], cwd=finished, capture_output=True, text=True, check=True)
    assert "Nothing to be done" in done.stdout + done.stderr


def test_another_name_of_the_interpreter_reruns_nothing(finished):
    before = stamps(finished)
    other = next(path for path in Path(sys.executable).parent.glob("python*") if str(path) != sys.executable)
    done = subprocess.run([other, *command(*RUN)[1:]], cwd=finished, capture_output=True, text=True, check=True)
    assert stamps(finished) == before, done.stderr


def test_the_data_directory_follows_kaldis_rules(finished):
    (listing,) = finished.glob("data/mine/1_data/*/wav.scp")
    assert not kaldi_faults(listing.parent)


@pytest.mark.parametrize("flag", [["--profile", "slurm"], ["--profile=slurm"]])
def test_the_shipped_profile_is_found_in_either_spelling(flag):
    assert _with_profiles([*flag, "-n"]) == ["--profile", str(ROOT / "conf/profiles/slurm"), "-n"]


def test_killed_in_each_stage_and_out_of_space_it_still_gives_the_same_tables(finished, recordings, tmp_path):
    # Another number of shards, which must not matter either.
    folder = project(tmp_path / "broken", recordings, shard_size=100)
    for stage in range(1, 8):
        if stage == 2:
            # Writes past this size fail, as on a full disk.
            full = subprocess.run(
                command(*RUN),
                cwd=folder,
                capture_output=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)),
            )
            assert full.returncode == 1 and b"File too large" in full.stderr
            shutil.rmtree(folder / "data/mine/log")
        with subprocess.Popen(command(*RUN), cwd=folder, start_new_session=True, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not any(folder.glob(f"**/log/{stage}_*.log")):
                time.sleep(0.02)
            os.killpg(process.pid, signal.SIGKILL)
        assert process.returncode == -signal.SIGKILL
    both = [subprocess.Popen(command(*RUN), cwd=folder, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    messages = [process.communicate()[1] for process in both]
    assert [process.returncode for process in both] == [0, 0] and any(
        "waiting for another run" in text for text in messages
    )
    assert tables(folder) == tables(finished)


def test_a_change_reruns_just_what_depends_on_it(finished, recordings, tmp_path, capfd):
    folder = shutil.copytree(finished, tmp_path / "copy")
    assert jobs_run(folder, "--stage", "7") == ["7_tables"]
    assert jobs_run(folder, "--set", "stress.paper.min_count=50") == ["4_train", "5_decode", "7_tables"]
    (result,) = inritsu.diff(finished / "exp/default", folder / "exp/default")
    assert result.settings == {"stress.paper.min_count": [2, 50]} and not result.warnings
    assert {item.metric for item in result.changed} <= {"paper_same_speaker"}
    assert "stress.paper.min_count" in call(capfd, "diff", finished / "exp/default", folder / "exp/default")[1]
    replaced = recordings / "000 it's.wav"
    original = replaced.read_bytes(), replaced.stat()
    try:
        write_audio(replaced, said("AE1 P AH0 L", speed=120))
        assert jobs_run(folder, "--exp", "other", "--stop-stage", "3") == [
            "1_data",
            "2_features",
            "3_align",
            "3_collect",
        ]
    finally:
        replaced.write_bytes(original[0])
        os.utime(replaced, ns=(original[1].st_atime_ns, original[1].st_mtime_ns))


def worked(folder, exp):
    """The jobs of an experiment that did their own work."""
    records = (folder / "exp" / exp / "stress" / "log").glob("*.time.json")
    return sorted(path.name.removesuffix(".time.json") for path in records if not read_json(path)["reused_from"])


def test_a_sweep_reuses_what_its_setting_leaves_alone_and_ends_with_the_comparison(finished, tmp_path):
    folder, names = shutil.copytree(finished, tmp_path / "copy"), ["sweep-min_count-2", "sweep-min_count-50"]
    done = spawn(folder, *RUN, "--sweep", "stress.paper.min_count=2,50")
    assert worked(folder, names[0]) == ["7_tables"] and tables(folder, names[0]) == tables(finished)
    assert worked(folder, names[1]) == ["4_train-mine-pos", "5_decode-mine-pos", "7_tables"]
    assert "stress.paper.min_count" in done.stdout.split("==")[2] and "warning" not in done.stderr
    assert "stress.paper.min_count" in (folder / "exp/sweep-min_count.html").read_text()
    spawn(folder, *RUN, "--exp", names[0], "--stage", "6")
    assert worked(folder, names[0]) == ["6_test-0", "6_weights-all", "7_tables"]
    shutil.rmtree(folder / "exp/default")
    assert inritsu.stress((said("AE1 P AH0 L"), 16000), "apple", model=folder / "exp" / names[1]).words[0].detected


def test_a_run_prints_its_stages_and_then_its_figures(first_run):
    _, done = first_run
    stages = re.findall(r"^stage (\d) \w+: \d+ done", done.stderr, re.MULTILINE)
    assert sorted(stages) == list("1234567") and len(done.stderr.splitlines()) < 15
    assert "left out 1 of" in done.stderr and "\x1b" not in done.stderr
    assert re.search(r"[01]\.\d{3} .*\(same_speaker\)", done.stdout)


def test_artifacts_of_other_code_are_named_until_they_are_remade(finished, tmp_path):
    folder = shutil.copytree(finished, tmp_path / "copy")
    (record,) = folder.glob("exp/default/stress/log/5_decode-mine-pos.time.json")
    record.write_text(json.dumps(read_json(record) | {"code": ["earlier"]}))
    done = spawn(folder, *RUN, "--stage", "7", "--verbose")
    assert "by other code than is now installed" in done.stderr and "Finished job" in done.stderr
    (result,) = inritsu.diff(finished / "exp/default", folder / "exp/default")
    assert [str(folder) in warning for warning in result.warnings] == [True]


def test_own_textgrids_replace_the_aligner(finished, recordings, tmp_path):
    (aligned,) = (path.parent for path in finished.glob("data/mine/3_align/*/index.json"))
    (tmp_path / "grids").mkdir()
    for grid in (aligned / "textgrids").iterdir():
        (tmp_path / "grids" / grid.name.replace("_", " ")).write_text(grid.read_text().replace('"AE1"', '"EY1"'))
    own = {"mine": {"path": str(recordings), "alignments": str(tmp_path / "grids")}}
    spawn(project(tmp_path, recordings, own_corpora=own, shard_size=100), *RUN, "--stop-stage", "3")
    (followed,) = tmp_path.glob("data/mine/3_align/*/phones.ctm")
    assert followed.read_text() == (aligned / "phones.ctm").read_text().replace("AE1", "EY1")


def test_too_many_failures_stop_the_recipe(recordings, tmp_path):
    done = spawn(project(tmp_path, recordings, max_failed_share=0.01), *RUN, check=False)
    assert done.returncode == 1 and "1 of 50 items cannot be used" in done.stderr and "Traceback" not in done.stderr


def test_a_corpus_of_one_utterance_is_refused(words, tmp_path):
    (tmp_path / "one.csv").write_text(f"audio,text\n{words['banana']},banana\n")
    done = spawn(project(tmp_path, tmp_path / "one.csv"), *RUN, check=False)
    assert done.returncode == 1 and "Add recordings" in done.stderr and "Traceback" not in done.stderr
    assert "Error in rule" not in done.stderr


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--set", "stress.paper.min_cont=3"], "Did you mean 'min_count'?"),
        (["--set", "stress.paper.min_count=many"], "stress.paper.min_count"),
        (["--set", "stress.paper.hsmm.states=4.0"], "not of type 'integer'"),
        (["--set", "seed"], "KEY=VALUE"),
        (["--exp", "../up"], "exp"),
        (["stres"], "Did you mean 'stress'?"),
        (["--corpora", "nowhere"], "inritsu fetch eng-wcp-us --corpora nowhere"),
        (["--stage", "5", "--stop-stage", "4"], "--stop-stage"),
        (["--sweep", "seed=1"], "two or more different values"),
        (["--sweep", "seed=1,1"], "two or more different values"),
        (["--sweep", "stress.paper.min_count=3,many"], "stress.paper.min_count"),
    ],
)
def test_a_bad_call_is_refused_before_anything_runs(tmp_path, monkeypatch, capfd, arguments, message):
    monkeypatch.chdir(tmp_path)
    status, _, error = call(capfd, "run", *arguments)
    assert status == 2 and message in error and not list(tmp_path.iterdir())


def test_metrics_are_a_flat_object_of_numbers(finished):
    metrics = read_json(finished / "exp/default/stress/7_tables/metrics.json")
    assert (
        "same_speaker" in metrics
        and "cross_speaker" not in metrics
        and {type(value) for value in metrics.values()} == {float}
    )


def test_the_scheduler_wakes_only_when_a_job_ends(recordings, tmp_path):
    folder = project(tmp_path, recordings)
    done = spawn(folder, *RUN, "--stop-stage", "2", "--", "--verbose", "--cores", "1")
    assert 0 < done.stderr.count("Selected jobs:") <= done.stderr.count("Finished jobid:") + 1
