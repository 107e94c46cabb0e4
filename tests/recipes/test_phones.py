"""The phones recipe's demo, on Whisper tiny, and the experiments that take its model."""

import csv
import os
import re
import shutil
import signal
import subprocess
import time

import pytest
from support import call, command, piper_files, spawn, whisper_tiny

import inritsu
from inritsu.local import SHIPPED_PHONES
from inritsu.utils.english.acoustic.model import AcousticModel
from inritsu.utils.formats.text import read_json, read_jsonl

SETTINGS = ("--set", "phones.baseline=shipped", "--set", "phones.training.checkpoint_seconds=1")
# PyTorch's threads wait for each other, which is slow beside other tests.
RUN = ("run", "phones", *SETTINGS, "--", "--set-threads", "phones_4_train=1")


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The folder, and what the run printed after it was killed in training."""
    whisper_tiny(), piper_files("en_US-john-medium"), piper_files("en_US-ljspeech-medium")
    folder = tmp_path_factory.mktemp("phones") / "it's a $dir"
    folder.mkdir()
    with subprocess.Popen(command(*RUN), cwd=folder, start_new_session=True, stderr=subprocess.PIPE) as process:
        while not (folder / "exp/default/phones/4_train/checkpoint.npz").exists():
            assert process.poll() is None, process.stderr.read()
            time.sleep(0.1)
        os.killpg(process.pid, signal.SIGKILL)
    return folder, spawn(folder, *RUN)


def test_a_killed_run_resumes_and_shows_its_progress(demo):
    folder, done = demo
    assert re.search(r"resuming at \d+%", done.stderr) and re.search(r"training: 100%, loss \d", done.stderr)
    assert "(spoken)" in done.stdout and not (folder / "exp/default/phones/4_train/checkpoint.npz").exists()


def test_the_model_learns_and_is_measured_beside_format_2(demo):
    tables = demo[0] / "exp/default/phones/7_tables"
    metrics, curve = read_json(tables / "metrics.json"), list(read_jsonl(tables.parent / "4_train/curve.jsonl"))
    assert curve[-1]["dev_ctc"] < curve[0]["dev_ctc"] / 2 and (tables / "loss.png").is_file()
    # Chance is 0.02.
    assert metrics["readers"] > 0.5 and metrics["readers_boundaries"] > 0.6
    rows = ("readers", "rooms", "words", "learners", "spoken", "spoken_in_text")
    assert {prefix + row for prefix in ("", "format2_") for row in rows} <= set(metrics)
    for path in tables.glob("*.tsv"):
        assert {row["speech"] for row in csv.DictReader(path.read_text().splitlines(), delimiter="\t")} <= {"synthetic"}
    (result,) = inritsu.diff(tables.parent, tables.parent)
    assert result.id == "phones" and 1.0 in {metric.p_values[1] for metric in result.metrics}


def test_the_model_names_its_speakers_and_none_is_held_out(demo):
    description = AcousticModel(demo[0] / "exp/default/phones/6_weights/phones.onnx").description
    assert description.encoder.startswith("openai/whisper-tiny@")
    assert {"piper/en_US-ljspeech-medium", "demo-learners/learner-00"} <= set(description.speakers)
    assert not [name for name in description.speakers if re.search("john|demo-words-b|learner-(01|04|07|10)", name)]


def test_another_recipe_takes_the_experiments_own_model_or_else_the_shipped_one(demo, tmp_path):
    folder = shutil.copytree(demo[0], tmp_path / "copy")
    kept, own = folder / "exp/default/stress/4_train/phones.onnx", folder / "exp/default/phones"

    def keep():
        spawn(folder, "run", "stress", "--", kept.relative_to(folder))
        return kept.read_bytes(), read_json(kept.parent.parent / "log/4_acoustic_model.time.json")["key"]

    model, key = keep()
    assert model == (own / "6_weights/phones.onnx").read_bytes()
    shutil.rmtree(own)
    assert kept.read_bytes() == model
    shipped, other_key = keep()
    assert shipped == SHIPPED_PHONES.read_bytes() and other_key != key


@pytest.mark.parametrize(
    "encoder, words", [("no/such-model@main", ["no/such-model@main", "Offline"]), (".", ["no config.json"])]
)
def test_an_encoder_that_is_not_to_be_had_stops_the_run_at_once(tmp_path, monkeypatch, encoder, words):
    monkeypatch.setenv("HF_HUB_OFFLINE", "1")
    done = spawn(tmp_path, "run", "phones", "--set", f"phones.encoder={encoder}", "--", "--cores", "1", check=False)
    assert done.returncode == 1 and "Traceback" not in done.stderr and not list(tmp_path.glob("data/*/3_align"))
    assert all(word.lower() in done.stderr.lower() for word in ["phones.encoder", *words])


def test_a_missing_folder_of_rooms_is_refused_before_anything_runs(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    status, _, error = call(capfd, "run", "phones", "--set", "phones.rooms=halls")
    assert status == 2 and "halls, which is no folder" in error and not list(tmp_path.iterdir())


def test_a_written_form_is_aligned_without_the_encoder_of_format_2(words, tmp_path, monkeypatch):
    rows = [f"{k},{words['sentence']},we remember {'the' if k else '1905'} yellow umbrella" for k in range(8)]
    (tmp_path / "mine.csv").write_text("\n".join(["id,audio,text", *rows]))
    (tmp_path / "mine.yaml").write_text(
        f"own_corpora: {{mine: {{path: mine.csv}}}}\nphones: {{natives: [mine], encoder: {whisper_tiny()}, "
        "piper: {training_voices: [], test_voice: null}}"
    )
    monkeypatch.setenv("INRITSU_ENCODER", str(tmp_path))
    spawn(tmp_path, "run", "phones", "--config", "mine.yaml", "--stop-stage", "3")
    (words,) = tmp_path.glob("data/mine/3_align/*/words.ctm")
    assert {line.split()[0] for line in words.read_text().splitlines()} == set("01234567")
