"""Results are published from one run of committed code."""

import hashlib
import os

import pytest
from support import refused

from inritsu.local import DEFAULT_RECIPES, RECIPES
from inritsu.steps.bench.run_record import run_record, write_run_records
from inritsu.utils.formats.atomic import write_json
from inritsu.utils.workflow.records import Record


def job(log, ended, **record):
    Record(seconds=60, cpu_seconds=30, **record).save(log)
    os.utime(log.with_suffix(".time.json"), (ended, ended))


@pytest.fixture
def experiment(tmp_path):
    job(tmp_path / "data/mine/log/3_align-0.log", 60)
    for recipe in RECIPES:
        write_json(tmp_path / "exp/a" / recipe / "7_tables/metrics.json", {})
        write_json(tmp_path / "exp/a" / recipe / "version.json", {"commit": "abc"})
        job(tmp_path / "exp/a" / recipe / "log/7_tables.log", 600, code=["one"])
    return tmp_path / "exp/a"


def test_the_record_has_the_commit_and_the_time_of_every_job(experiment):
    run = run_record(experiment)
    assert (run.commit, run.started, run.minutes, run.core_minutes) == ("abc", "1970-01-01 00:00 UTC", 10, 3.5)
    assert run.parts[0].name == "English alignment" and run.busy_minutes == 2


def test_phones_is_published_apart_and_keeps_the_record_of_the_others(experiment, tmp_path):
    results = tmp_path / "results"
    assert write_run_records(experiment, results) == [*DEFAULT_RECIPES, "phones"]
    for recipe in DEFAULT_RECIPES:
        (experiment / recipe / "7_tables/metrics.json").unlink()
    write_json(experiment / "phones/version.json", {"commit": "def"})
    assert write_run_records(experiment, results) == ["phones"]
    page = (results / "README.md").read_text()
    assert (
        "`./run.sh --corpora corpora` at commit `abc`" in page and "phones --corpora corpora` at commit `def`" in page
    )


@pytest.mark.parametrize("record", [{"code": ["two"]}, {}, {"code": ["one"], "reused_from": "b"}])
def test_a_run_that_was_pieced_together_is_refused(experiment, record):
    job(experiment / "gop/log/6_fit.log", 500, **record)
    with refused("bad_call", "new folder"):
        run_record(experiment)


def test_commits_of_the_same_code_are_all_named_and_a_dirty_one_is_refused(experiment, tmp_path):
    write_json(experiment / "stress/version.json", {"commit": "abc, def"})
    write_run_records(experiment, tmp_path / "results")
    assert "at commits `abc` and `def`, which" in (tmp_path / "results/README.md").read_text()
    write_json(experiment / "stress/version.json", {"commit": "abc-dirty, def"})
    with refused("bad_call", "uncommitted"):
        run_record(experiment)


def test_gop_is_published_alone_until_all_are_again(experiment, tmp_path):
    results, others = tmp_path / "results", [recipe for recipe in RECIPES if recipe != "gop"]
    write_run_records(experiment, results)
    for recipe in others:
        (experiment / recipe / "7_tables/metrics.json").unlink()
    (experiment / "gop/config.yaml").write_text("gop: {detector: shipped}")
    assert write_run_records(experiment, results) == ["gop"]
    page = (results / "README.md").read_text()
    assert "match, mora" in page and "gop --corpora corpora --set gop.detector=shipped`" in page
    for recipe in others:
        write_json(experiment / recipe / "7_tables/metrics.json", {})
    assert "stress" in write_run_records(experiment, results) and not (results / "gop-run.json").exists()


def test_the_record_names_the_one_phones_model(experiment, tmp_path):
    for recipe in ("stress", "gop"):
        write_json(experiment / recipe / "4_train/phones.onnx", "one")
    write_run_records(experiment, tmp_path / "results")
    digest = hashlib.sha256((experiment / "gop/4_train/phones.onnx").read_bytes()).hexdigest()
    assert f"`phones` model `{digest[:12]}`" in (tmp_path / "results/README.md").read_text()
    write_json(experiment / "gop/4_train/phones.onnx", "another")
    with refused("bad_call", "more than one phones model"):
        run_record(experiment)


def test_stress_is_published_with_match(experiment, tmp_path):
    write_run_records(experiment, results := tmp_path / "results")
    for recipe in ("phones", "gop", "mora", "accent"):
        (experiment / recipe / "7_tables/metrics.json").unlink()
    assert write_run_records(experiment, results) == ["stress", "match", "habits"]
    assert "## gop, mora, accent" in (results / "README.md").read_text()
    (experiment / "match/7_tables/metrics.json").unlink()
    with refused("missing_file", "match is not finished"):
        write_run_records(experiment, results)
