"""All six recipes on the synthetic demo, then everything that reads an experiment."""

import csv
import json
import time

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from support import browser, call, call_json, spawn

import inritsu
from inritsu.local import DEFAULT_RECIPES, SHIPPED_PHONES
from inritsu.steps.match.curves import eye_code
from inritsu.utils.formats.text import read_json, read_jsonl

KEYS = {
    "stress": ["same_speaker", "cross_speaker", "homographs", "errors_caught", "learner_false_alarms", "psola_caught"],
    "habits": ["planted_recovered", "halves_agree_10"],
    "match": ["best_shifted", "best_learners", "best_homographs", "command_homographs"],
    "gop": [
        "s1",
        "s2",
        "s3",
        "s4",
        "utterance_total",
        "phone",
        "phone_error_f",
        "swapped_located",
        "native_words_clean",
    ],
    "mora": ["accent_same_speaker", "accent_cross_speaker", "boundary_f"],
    "accent": [
        "phrases_exact",
        "homophone_false_alarms",
        "text_boundary_f",
        "text_accent",
        "closed_boundary_f",
        "open_boundary_f",
    ],
}


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "it's a $dir"
    folder.mkdir()
    spawn(folder, "run")
    return folder


def tables(demo, recipe):
    return demo / "exp" / "default" / recipe / "7_tables"


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("recipe", DEFAULT_RECIPES)
def test_each_recipe_reports_its_metrics_as_synthetic(demo, recipe):
    folder = tables(demo, recipe)
    metrics = read_json(folder / "metrics.json")
    assert set(KEYS[recipe]) <= set(metrics) and all(-1 <= value <= 1 for value in metrics.values())
    assert {row["speech"] for path in folder.glob("*.tsv") for row in rows(path)} == {"synthetic"}
    page = (folder / "report.html").read_text()
    assert "Synthetic speech" in page and "data:image/png" in page and "http" not in page.split("base64")[0]
    assert read_json(folder.parent / "version.json")["inritsu"] and (folder.parent / "config.yaml").is_file()


@pytest.mark.parametrize(
    "recipe, key, least",
    [
        ("stress", "same_speaker", 0.8),
        ("gop", "phone", 0.7),
        ("mora", "boundary_f", 0.6),
        ("accent", "closed_boundary_f", 0.8),
        # No text gives these away: without the recipe's acoustic evidence they fall to chance.
        ("stress", "homographs", 0.8),
        ("habits", "planted_recovered", 0.8),
        ("match", "best_shifted", 0.7),
        ("gop", "phone_error_f", 0.8),
        ("mora", "accent_cross_speaker", 0.65),
        ("accent", "words_audio_only", 0.65),
    ],
)
def test_the_demo_models_learn_something(demo, recipe, key, least):
    assert read_json(tables(demo, recipe) / "metrics.json")[key] > least


def test_table_1_has_every_scheme_and_pair_of_speakers(demo):
    assert len(rows(tables(demo, "stress") / "table1.tsv")) == 5 * 2 * 2 * 2


def test_stage_3_writes_ctm_and_textgrids(demo):
    (folder,) = (path.parent for path in demo.glob("data/demo-words-a/3_align/*/index.json"))
    apple = [
        line.split()[4]
        for line in (folder / "syllables.ctm").read_text().splitlines()
        if line.startswith("demo-words-a-000 ")
    ]
    assert apple == ["AE", "P_AH_L"] and (folder / "textgrids" / "demo-words-a-000.TextGrid").is_file()


def test_commands_take_the_experiments_models(demo, words, capfd, tmp_path):
    model = ("--model", demo / "exp" / "default")
    assert call_json(capfd, "stress", words["banana"], "banana", *model)[1][0]["words"][0]["detected"] == 2
    assert call_json(capfd, "match", words["noun"], words["noun"], "record", *model)[1][0]["same"] is True
    assert 0 <= call_json(capfd, "score", words["banana"], "banana", *model)[1][0]["total"] <= 10
    assert call_json(capfd, "accent", "先生は赤い手紙を買った", *model)[1][0]["phrases"][1]["moras"] == [
        "ア",
        "カ",
        "イ",
    ]
    (voice,) = demo.glob("data/demo-words-a/audio-*")
    status, (speaker,) = call_json(capfd, "habits", voice, *model, "--plot", tmp_path / "simplex.png")
    assert status == 0 and speaker["diagnosis"].startswith("You mark stress") and (tmp_path / "simplex.png").is_file()
    assert call(capfd, "stress", words["banana"], "banana", "--model", tmp_path)[0] == 2


def test_judging_by_eye_from_the_page_to_the_tables(demo, tmp_path):
    folder = tables(demo, "match")
    truth = {eye_code(p["id"]): p["same"] for p in read_jsonl(folder.parent / "6_weights" / "verdicts.jsonl")}
    assert rows(folder / "table7.tsv") == rows(folder / "table8.tsv") == []
    assert not any(secret in (folder / "eye.html").read_text() for secret in ("moved", "kept", "demo-", "<audio"))
    with browser(tmp_path) as page:
        page.get((folder / "eye.html").as_uri())
        pairs = page.execute_script("return pairs")
        assert {key for pair in pairs for key in pair} == {"code", "features", "cepstra"}
        page.find_element(By.ID, "judge").send_keys("=a script, <b>", Keys.ENTER)
        assert page.find_element(By.CSS_SELECTOR, "path").get_attribute("d") == pairs[0]["features"][0]
        keys = ["s" if truth[pair["code"]] else "d" for pair in pairs]
        page.find_element(By.TAG_NAME, "body").send_keys("d" if keys[0] == "s" else "s", Keys.BACKSPACE, *keys)
        for _ in range(200):
            if (tmp_path / "eye-features.csv").exists():
                break
            time.sleep(0.1)
    spawn(demo, "run", "match", "--set", f"match.eye_answers={json.dumps([str(tmp_path / 'eye-features.csv')])}")
    scored = rows(folder / "table7.tsv")
    assert {(row["judge"], row["rate"]) for row in scored} == {("'=a script, <b>", "1"), ("(all)", "1")}
    assert sum(int(row["total"]) for row in scored) == 2 * len(pairs) and rows(folder / "table8.tsv") == []


def test_a_japanese_report_carries_its_font(demo, tmp_path):
    with browser(tmp_path) as page:
        page.get((tables(demo, "accent") / "report.html").as_uri())
        assert page.execute_script("return document.fonts.load('15px Embedded', 'セ').then(found => found.length)") == 1


def test_an_experiment_does_not_differ_from_itself(demo):
    results = inritsu.diff(demo / "exp/default", demo / "exp/default")
    assert [result.id for result in results] == list(DEFAULT_RECIPES)
    assert all(not (result.settings or result.changed or result.warnings) for result in results)
    assert {m.p_values[1] for result in results for m in result.metrics} == {None, 1.0}


def test_the_default_run_leaves_phones_out_and_keeps_the_shipped_model_for_each_english_recipe(demo):
    assert not (demo / "exp/default/phones").exists() and not (demo / "data/pretrained").exists()
    copies = {path.parts[-3]: path.read_bytes() for path in demo.glob("exp/default/*/4_train/phones.onnx")}
    assert copies == dict.fromkeys(["stress", "habits", "match", "gop"], SHIPPED_PHONES.read_bytes())
