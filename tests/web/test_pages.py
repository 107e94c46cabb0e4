"""Both pages in headless Chromium, with synthetic speech from a file as the microphone."""

import base64
import time

import numpy as np
import pytest
from browsing import Page
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select
from support import browser, call, real, said, said_in_japanese, served, sung

from inritsu.local import PRETRAINED
from inritsu.local.corpora import own
from inritsu.utils.formats.audio import write_audio
from inritsu.utils.formats.table import read_table, write_table
from inritsu.utils.habits.model import HabitsModel

SENTENCE = "We remember the yellow umbrella"
MICROPHONE = ("use-fake-device-for-media-stream", "use-fake-ui-for-media-stream")

NEEDED_WORDS = HabitsModel.load(PRETRAINED / "habits.npz").min_words


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    write_audio(folder / "umi.wav", said_in_japanese("^ア[オ]イ#ウ]ミ$")[0])
    write_audio(folder / "hashi.wav", sung("ハシガ", "HLL"))
    write_audio(folder / "bridge.wav", sung("ハシガ", "MHL"))
    write_audio(folder / "shop.wav", said("W IY1, S IY1, DH AH0, SH AA1 P, AH0 G EH1 N"))
    write_audio(folder / "silent.wav", np.zeros(48000))
    review_table(folder)
    return folder


def review_table(folder):
    rows = [
        {
            "id": "sure",
            "audio": "",
            "text": "<b>水を飲む",
            "confidence": 0.9,
            "symbols": "^ミ[ズヲ#ノ]ム$",
            "mine": "007",
        },
        {
            "id": "a/b?",
            "audio": "umi.wav",
            "text": "青い海",
            "confidence": 0.2,
            "symbols": "^ア[オイウミ$",
            "mine": "x",
        },
        {"id": "lost", "audio": "gone.wav", "text": "橋が", "confidence": 0.5, "symbols": "^ハ[シ]ガ$", "mine": ""},
    ]
    write_table(folder / "review.tsv", rows)


def saved(folder):
    rows = read_table(folder / "review.tsv", ["id"])
    return {row.cells["id"]: (row.cells["symbols"], row.cells.get("reviewed", "")) for row in rows}


@pytest.fixture(scope="module")
def url(folder):
    with served(folder, "--review", "review.tsv") as (address, _):
        yield address


def recorded(page, seconds):
    page.tab_to("#record")
    page.keys(Keys.ENTER)
    page.shows("#status", "Recording")
    time.sleep(seconds)
    page.keys(Keys.ENTER)


def test_a_take_from_the_microphone_by_keyboard_alone(url, folder, words):
    with browser(folder, *MICROPHONE, f"use-file-for-fake-audio-capture={words['sentence']}%noloop") as driver:
        page = Page(driver, f"{url}/practice")
        page.tab_to("#text")
        page.keys(f"{SENTENCE} tomorrow")
        recorded(page, 3.5)
        page.shows(".tips li", "tomorrow This word was not heard.")
        assert page.texts(".mark .word") == [*SENTENCE.split(), "tomorrow"]
        assert page.texts(".mark.unsaid .sign") == ["–"] and "✓" in page.texts(".mark .sign")
        assert {"pitch (Hz)", "power(dB)", "1.0 s"} <= set(page.texts(".drawing text"))
        assert len(page.one(".drawing .pitch:not([d=''])").get_attribute("d")) > 20
        page.tab_to(".mark:nth-child(2)")
        page.keys(Keys.ENTER)
        start = float(driver.switch_to.active_element.get_attribute("data-start"))
        assert page.played_from("#feedback audio") == pytest.approx(start, abs=0.01)
        page.tab_to(".box")
        page.keys(Keys.ARROW_RIGHT)
        assert driver.switch_to.active_element == page.all(".box")[1]
        assert page.fits_a_phone() and not page.faults()
        loaded = driver.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert loaded and all(name.startswith(url) for name in loaded)


@pytest.mark.parametrize(
    "flags, message",
    [
        (("use-fake-device-for-media-stream", "deny-permission-prompts"), "The microphone was refused"),
        ((*MICROPHONE, "use-file-for-fake-audio-capture={folder}/silent.wav"), "Nothing was heard"),
    ],
)
def test_a_refused_microphone_and_a_silent_take(url, folder, flags, message):
    with browser(folder, *(flag.format(folder=folder) for flag in flags)) as driver:
        page = Page(driver, f"{url}/practice")
        page.one("#record").click()
        page.shows("#problem", "Type what you will say")
        Select(page.one(".examples")).select_by_visible_text("banana")
        page.one("#record").click()
        if "Nothing" in message:
            page.shows("#status", "Recording")
            time.sleep(1)
            page.one("#record").click()
        page.shows("#problem", message)
        assert page.texts("#record") == ["● Record"] and not page.all("#takes li")


def test_takes_stay_and_are_compared_with_a_teachers(url, folder, words):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.give("We see the sheep again <img>", folder / "shop.wav")
        page.shows(".tips li", "sheep The /i/ as in “see” sounded like /ɑ/ as in “father”.")
        assert "sheep✗" in page.texts(".mark.bad") and not page.all("main img")
        page.give("reˈcord", words["noun"])
        page.shows("#feedback .tips li", "The stress should be re-CORD, and it sounded like RE-cord.")
        drop = (
            "const files = new DataTransfer(); files.items.add(new File([Uint8Array.from(atob(arguments[0]), "
            "c => c.charCodeAt(0))], 'a.wav')); document.dispatchEvent(new DragEvent('drop', {dataTransfer: files}))"
        )
        driver.execute_script(drop, base64.b64encode(words["verb"].read_bytes()).decode())
        page.shows("#result-title", "Take 2")
        assert "should be" not in page.texts("#feedback")[0]
        page.one("[value=teacher]").click()
        page.give("reˈcord", words["verb"])
        page.shows("#compared", "The stress is the same")
        page.open(f"{url}/practice")
        assert page.texts("#takes .name") == ["Teacher’s take", "Take 2", "Take 1"]
        page.all("#takes button")[2].click()
        page.shows("#result-title", "Take 1")
        page.until(lambda: len(page.all("#compared figure")) == 2)
        page.give("banana", folder / "shop.wav")
        page.shows("#problem", "does not sound like 'banana'")
        assert not page.texts("#result")
        page.one("#forget").click()
        driver.switch_to.alert.accept()
        page.shows("#habits", f"0 of the {NEEDED_WORDS} words")
        assert not page.faults()


@pytest.mark.xfail(strict=True, reason="the phones model hears the synthetic 'see' as 'zee', which is a false alarm")
def test_only_the_wrong_word_is_marked(url, folder):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.give("We see the sheep again <img>", folder / "shop.wav")
        page.shows("#result-title", "Take 1")
        assert page.texts(".mark.bad") == ["sheep✗"]


def compared_with_teacher(url, folder, text, teacher, learner):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.give(text, learner)
        page.shows("#result-title", "Take 1")
        page.one("[value=teacher]").click()
        page.give(text, teacher)
        page.shows("#takes .name", "Teacher’s take")
        page.open(f"{url}/practice")
        page.shows("#result-title", "Take 1")
        page.until(lambda: len(page.all("#compared figure")) == 2)
        return " ".join(page.texts("#compared .tips"))


def test_a_stress_unlike_the_teachers_is_named(url, folder, words):
    tips = compared_with_teacher(url, folder, "reˈcord", words["verb"], words["noun"])
    assert "The model take has re-CORD, and it sounded like RE-cord." in tips


@pytest.mark.corpora
def test_a_real_stress_unlike_the_teachers_is_named(url, folder):
    tips = compared_with_teacher(url, folder, "increase", real("increase-verb"), real("increase-noun"))
    assert "The model take has in-CREASE, and it sounded like IN-crease." in tips


def test_enough_words_bring_the_habits(url, folder):
    phones = "B AH0 N AE1 N AH0, R IH0 M EH1 M B ER0, Y EH1 L OW0, AH0 M B R EH1 L AH0, T EY1 B AH0 L, B IH0 L IY1 V, "
    write_audio(folder / "many.wav", said(phones * 2 + "W IH1 N D OW0"))
    text = "banana remember yellow umbrella table believe " * 2 + "window"
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        # The dictionary gives "umbrella" two stresses, so it does not count.
        for count in range(11, NEEDED_WORDS, 11):
            page.give(text, folder / "many.wav")
            page.shows("#habits", f"{count} of the {NEEDED_WORDS} words")
        page.give(text, folder / "many.wav")
        page.shows("#habits .diagnosis", "You mark stress")
        assert page.texts("#habits th[scope=row]") == ["vowel quality", "loudness", "pitch", "length"]


def test_japanese_practice(url, folder):
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.one("[value=ja]").click()
        page.give("橋が", folder / "hashi.wav")
        page.shows(".tips li", "橋が Expected ハシ＼ガ, heard ハ＼シガ. Let the pitch fall after シ")
        assert page.texts(".mark .nucleus") == ["シ"] and page.all(".drawing .expected")
        page.one("[value=teacher]").click()
        page.give("橋が", folder / "bridge.wav")
        page.shows("#compared", "The model take has ハシ＼ガ, and this has ハ＼シガ.")
        assert page.fits_a_phone() and not page.faults()


def test_html_draws_what_the_page_does(url, folder, words, capfd):
    call(capfd, "score", words["sentence"], SENTENCE, "--html", folder / "page.html")
    with browser(folder) as driver:
        page = Page(driver, f"{url}/practice")
        page.give(SENTENCE, words["sentence"])
        live = page.one(".feedback").get_attribute("outerHTML")
        driver.get((folder / "page.html").as_uri())
        assert page.one(".feedback").get_attribute("outerHTML") == live


def test_review_by_keys_and_clicks(url, folder):
    review_table(folder)
    with browser(folder) as driver:
        page = Page(driver, url)
        assert page.texts("#rows .brief") == ["青い海", "橋が", "<b>水を飲む"]
        page.one("#drawing .pitch")
        # All at once: each change must wait for the last.
        page.keys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT, "s", Keys.ARROW_LEFT, "n")
        page.until(lambda: saved(folder)["a/b?"] == ("^ア[オ]イ#ウ[ミ$", "edited"))
        page.until(lambda: page.texts("#editor .nucleus") == ["オ"])
        page.all("#editor .mora")[3].click()
        page.shows("#drawing .box text", "ウ]ミ")
        assert saved(folder)["a/b?"][0] == "^ア[オ]イ#ウ]ミ$"
        page.keys(Keys.SPACE)
        assert page.played_from("#audio") == pytest.approx(
            float(page.one("#play-phrase").get_attribute("data-start")), abs=0.01
        )
        page.one("#editor .boundary").click()
        page.until(lambda: saved(folder)["a/b?"][0] == "^ア[オ]イウミ$")
        page.keys("u", "p", Keys.ENTER)
        page.shows("#no-audio", "no audio file 'gone.wav'")
        assert saved(folder)["a/b?"] == ("^ア[オ]イ_ウ]ミ$", "accepted")
        page.one("#symbols").clear()
        page.one("#symbols").send_keys("は]し]が", Keys.ENTER)
        page.shows("#problem", "not an accent phrase")
        page.one("#symbols").clear()
        page.one("#symbols").send_keys("きょ]うが", Keys.ENTER)
        page.until(lambda: saved(folder)["lost"] == ("^キョ]ウガ$", "edited"))
        assert page.fits_a_phone() and not page.faults()
        page.open(url)
        assert page.texts("#text") == ["橋が"] and page.texts("#done") == ["1 of 3 accepted"]
        review_table(folder)
        page.keys("n")
        page.shows("#problem", "changed elsewhere")
        assert saved(folder)["lost"] == ("^ハ[シ]ガ$", "") and page.texts("#editor .mora") == list("ハシガ")


def test_a_kill_loses_no_change_and_the_recipe_reads_the_table(tmp_path, folder):
    review_table(tmp_path)
    (tmp_path / "umi.wav").write_bytes((folder / "umi.wav").read_bytes())
    with served(tmp_path, "--review", "review.tsv") as (address, process), browser(tmp_path) as driver:
        page = Page(driver, address)
        page.keys("n")
        page.shows("#saved", "Saved")
        process.kill()
        process.wait()
        page.keys("s")
        page.shows("#problem", "does not answer")
        assert page.texts("#saved") == ["Not saved"]
    sure, edited, _ = own.read(tmp_path / "review.tsv")
    assert (edited.labels.symbols, edited.labels.other["mine"], sure.labels.other["mine"]) == (
        "^ア]オイウミ$",
        "x",
        "007",
    )
