"""What a run shows while it works, and what a batch gives on several cores."""

import io
import json
import os
import sys

import pytest
from support import call, call_json, spawn

from inritsu.local.experiment import Experiment, without_retired
from inritsu.steps.corpus.english import lexicon_of
from inritsu.utils.workflow.display import Display
from inritsu.utils.workflow.events import Jobs
from inritsu.utils.workflow.job import Job
from inritsu.utils.workflow.watch import watch


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_terminal_gets_bars_and_the_time_left_by_each_jobs_cost():
    screen, now = Terminal(), [0]
    display = Display(screen, {"x_4_train": 30, "x_5_decode": 240}, lambda: now[0])
    display.update(Jobs({}, {"x_4_train": 4, "x_5_decode": 1}))
    now[0] = 60
    display.update(Jobs({"x_4_train": 2}, {"x_4_train": 2, "x_5_decode": 1}))
    assert screen.getvalue().split("\x1b[J")[-1].splitlines() == [
        "4 train    [############------------] 2/4",
        "5 decode   [------------------------] 0/1",
        "1:00 so far, about 5 min left",
    ]


@pytest.mark.parametrize(
    "printed, shown",
    [
        ("noise\n  [2_features-0123456789ab mine] error: no room\nmore noise", "2_features mine: error: no room\n"),
        ("WorkflowError: no rule", "WorkflowError: no rule\n"),
    ],
)
def test_a_failure_shows_the_jobs_own_error_or_else_the_last_words(printed, shown):
    screen = io.StringIO()
    assert watch([sys.executable, "-c", f"raise SystemExit({printed!r})"], Display(screen, {}), [], os.environ) == 1
    assert screen.getvalue() == shown


def test_a_file_that_the_config_names_reaches_the_job(tmp_path):
    (tmp_path / "mine.dict").write_text("garage G AE1 R IH0 JH\n")
    given = json.loads(json.dumps({"lexicon": Experiment({}).resource(str(tmp_path / "mine.dict"))}))
    assert lexicon_of(Job({}, {}, {}, given)).entry("garage").pronunciations == (("G", "AE1", "R", "IH0", "JH"),)


@pytest.mark.parametrize("name", ["ear", "classifier"])
def test_the_settings_of_the_local_classifier_are_still_accepted(name):
    overrides = {"accent": {"best": {name: {"trees": 7}}}}
    assert name not in Experiment(overrides).config["accent"]["best"]
    assert f"accent.best.{name}" in without_retired(overrides)[1]


@pytest.mark.parametrize("command", ["stress", "score"])
def test_a_batch_on_two_cores_prints_what_it_does_on_one(words, tmp_path, capfd, command):
    takes = [(words["sentence"], "we remember the yellow umbrella"), ("lost.wav", "lost"), (words["noun"], "record")]
    rows = [f"{number},{audio},{text}\n" for number, (audio, text) in enumerate(3 * takes)]
    (tmp_path / "t.csv").write_text("id,audio,text\n" + "".join(rows))
    status, alone, _ = call(capfd, command, "--batch", tmp_path / "t.csv", "--json", "--jobs", 1)
    both = spawn(
        tmp_path, command, "--batch", tmp_path / "t.csv", "--json", "--jobs", 2, "--html", "p.html", check=False
    )
    assert (both.returncode, both.stdout) == (status, alone) and "6 of 9 items done" in both.stderr
    assert (tmp_path / "p.html").read_text().count("data:audio") == 6


def test_japanese_texts_keep_their_order_on_two_cores(tmp_path, capfd):
    texts = ["水を飲む", "青い海", "赤い手紙を買った", "橋", "学校へ行く", "雨が降ります", "先生"]
    (tmp_path / "t.csv").write_text("\n".join(["text", *texts]))
    one, two = (call_json(capfd, "accent", "--batch", tmp_path / "t.csv", "--jobs", jobs) for jobs in (1, 2))
    assert one == two and [row["text"] for row in two[1]] == texts
