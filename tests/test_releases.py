"""What earlier releases stored still opens, and gives the answers that their own code gave."""

import shutil
import subprocess

import pytest
from recorded_calls import answer
from support import ROOT, said_in_japanese, spawn

import inritsu
from inritsu.local import DEFAULT_RECIPES
from inritsu.local.experiment import Experiment
from inritsu.utils.formats.text import read_json
from inritsu.utils.workflow.config import read_yaml

FIXTURES = ROOT / "tests/fixtures"
FIXTURE = FIXTURES / "format-1/exp"
RELEASES = {1: "8ca0541", 2: "1ff755f"}
# The commit of the phones model that the fixture of format 3 was trained on.
PHONES_COMMIT = "7cab5f7"
# Networks with int8 weights round otherwise on another processor.
TOLERANCES = {1: 0.011, 2: 0.011, 3: 0.15}


def from_history(commit, name):
    stored = subprocess.run(["git", "-C", ROOT, "show", f"{commit}:{name}"], capture_output=True)
    if stored.returncode:
        pytest.skip("the released models are in git history, which this copy lacks")
    return stored.stdout


@pytest.fixture(scope="module", params=[1, 2, 3])
def release(request, tmp_path_factory):
    """A format's number, and an experiment that it wrote."""
    experiment = FIXTURES / f"format-{request.param}/exp"
    if request.param == 3:
        experiment = shutil.copytree(experiment, tmp_path_factory.mktemp("format-3") / "exp")
        phones = from_history(PHONES_COMMIT, "results/pretrained/phones.onnx")
        for recipe in ("stress", "match", "gop"):
            (experiment / recipe / "4_train").mkdir()
            (experiment / recipe / "4_train/phones.onnx").write_bytes(phones)
    return request.param, experiment


def test_an_experiment_of_format_1_still_opens(words, tmp_path):
    assert inritsu.stress(words["banana"], "banana", model=FIXTURE).words[0].detected == 2
    assert inritsu.match(words["noun"], words["noun"], "record", model=FIXTURE).same
    assert len(inritsu.score(words["banana"], "banana", model=FIXTURE).words[0].phones) == 6
    assert (
        inritsu.accent((said_in_japanese("^ア[カイ#テ[ガミ$")[0], 16000), "赤い手紙", model=FIXTURE).phrases[0].moras[0]
        == "ア"
    )
    (tmp_path / "t.csv").write_text("audio,text\n" + f"{words['sentence']},we remember the yellow umbrella\n" * 5)
    assert [cue.cue for cue in inritsu.habits(tmp_path / "t.csv", model=FIXTURE)[0].cues] == [
        "spectrum",
        "power",
        "pitch",
        "duration",
    ]
    assert {
        result.id for result in inritsu.diff(FIXTURE, FIXTURE) if any(m.p_values[1] for m in result.metrics)
    } == set(DEFAULT_RECIPES)


def holds(found, recorded, version=1):
    """Whether an answer has every recorded key, with the recorded value."""
    if isinstance(recorded, dict):
        return all(holds(found[key], value, version) for key, value in recorded.items())
    if isinstance(recorded, list):
        return len(found) == len(recorded) and all(holds(*pair, version) for pair in zip(found, recorded, strict=True))
    return found == (pytest.approx(recorded, abs=TOLERANCES[version]) if isinstance(recorded, float) else recorded)


def test_a_gop_model_of_each_format_gives_its_recorded_answers(release):
    version, experiment = release
    for text, recorded in read_json(FIXTURES / f"format-{version}/score-answers.json").items():
        found = inritsu.score(FIXTURES / "synthetic-sentence.flac", text, model=experiment)
        assert holds(found.to_dict(), recorded, version), found
    assert any(metric.p_values[1] == 1 for result in inritsu.diff(experiment, experiment) for metric in result.metrics)


def test_an_accent_model_of_format_1_gives_its_recorded_answers():
    for text, recorded in read_json(ROOT / "tests/fixtures/format-1/accent-answers.json").items():
        # The confidence now counts the doubt in a reading too, so the reading is given.
        reading = "".join(mora for phrase in recorded["phrases"] for mora in phrase["moras"])
        found = inritsu.accent(None, text, reading=reading, model=FIXTURE)
        assert holds(found.to_dict(), recorded), found
    checked = inritsu.accent((said_in_japanese("^ア[カイ#テ[ガミ$")[0], 16000), "赤い手紙", model=FIXTURE, check=True)
    assert all(phrase.verdict for phrase in checked.phrases)


def test_the_other_models_of_each_format_give_their_recorded_answers(release, tmp_path):
    version, experiment = release
    for command, recorded in read_json(FIXTURES / f"format-{version}/answers.json").items():
        found = answer(command, experiment, tmp_path)
        assert holds(found, recorded, version), found


@pytest.mark.parametrize("version", RELEASES)
@pytest.mark.parametrize("command", ["stress", "match", "habits", "score", "accent"])
def test_the_models_that_each_release_shipped_give_its_answers(command, version, tmp_path):
    name = f"results/pretrained/{'gop' if command == 'score' else command}.npz"
    (tmp_path / "model.npz").write_bytes(from_history(RELEASES[version], name))
    found = answer(command, tmp_path / "model.npz", tmp_path)
    assert holds(found, read_json(FIXTURES / f"format-{version}/answers-shipped.json")[command]), found


@pytest.mark.parametrize("version", RELEASES)
def test_every_setting_of_a_release_is_still_accepted(version, tmp_path):
    for name in ("common", "demo", *DEFAULT_RECIPES):
        (tmp_path / "old.yaml").write_bytes(from_history(RELEASES[version], f"conf/{name}.yaml"))
        settings = read_yaml(tmp_path / "old.yaml")
        assert set(settings) <= set(Experiment(settings).config), name


@pytest.mark.parametrize("version", [1, 2])
def test_a_released_gop_config_runs_with_one_notice(version, tmp_path):
    config = FIXTURES / f"format-{version}/exp/gop/config.yaml"
    done = spawn(tmp_path, "run", "gop", "--config", config, "--", "--dry-run")
    (notice,) = (line for line in done.stderr.splitlines() if "no longer have a use" in line)
    assert (
        "gop.best.phone" in notice and "stress.best.rescorer" in notice and "gop_6_train" in done.stdout + done.stderr
    )
