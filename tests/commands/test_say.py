"""`inritsu say`."""

import hashlib
import os
import shutil
import subprocess
import termios
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
import soundfile
from support import call, call_json, command, piper_files, refused

import inritsu
from inritsu.steps.api import say_english
from inritsu.utils.english.piper import PiperVoice
from inritsu.utils.practice.english_voice import DEFAULT_VOICE, SOURCE


@pytest.fixture(scope="module")
def voice():
    return piper_files(DEFAULT_VOICE)


def seconds(result):
    return len(result.audio[0]) / result.audio[1]


@pytest.mark.parametrize(
    "text, word, stressed",
    [("reˈcord", 0, 2), ("ˈrecord", 0, 1), ("We record it", 1, 2), ("The record is new", 1, 1), ("ˈbanana", 0, 1)],
)
def test_it_follows_stress_marks_and_the_grammar(voice, text, word, stressed):
    assert inritsu.stress(inritsu.say(text).audio, text.replace("ˈ", "")).words[word].detected == stressed


def test_it_follows_a_lexicon_and_names_a_guess(voice, tmp_path, capfd):
    (tmp_path / "own.txt").write_text("sheep SH IH1 P\n")
    status, (said,) = call_json(capfd, "say", "sheep", "--lexicon", tmp_path / "own.txt", "-o", tmp_path / "a.wav")
    assert (status, said["words"]) == (0, [{"word": "sheep", "phones": ["SH", "IH1", "P"]}])
    assert inritsu.score(tmp_path / "a.wav", "ship").words[0].phones[1].score >= 9
    call(capfd, "say", "I see a sheep", "--lexicon", tmp_path / "own.txt", "-o", tmp_path / "c.wav")
    assert inritsu.score(tmp_path / "c.wav", "I see a sheep").words[3].phones[1].sounded_like == "IH"
    _, _, note = call(capfd, "say", "blorptish", "-o", tmp_path / "b.flac")
    assert "is a guess" in note and "synthetic" in note and soundfile.info(tmp_path / "b.flac").format == "FLAC"


@pytest.mark.xfail(strict=True, reason="the evidence in this one word is under the threshold, and IY scores 8")
def test_its_ship_alone_is_no_sheep(voice, tmp_path):
    (tmp_path / "own.txt").write_text("sheep SH IH1 P\n")
    take = inritsu.say("sheep", lexicon=tmp_path / "own.txt").audio
    assert inritsu.score(take, "sheep").words[0].phones[1].sounded_like == "IH"


def test_two_sentences_pass_score(voice):
    text = "I think these three things are worth $5. Will you read the book?"
    words = inritsu.score(inritsu.say(text).audio, text).words
    assert min(phone.score for word in words for phone in word.phones) >= 6


def test_a_word_that_stays_slurred_is_said_with_care_and_no_other(voice, monkeypatch):
    asked, recite = [], PiperVoice.recite

    def noted(self, words, *others):
        asked.append([" ".join(word) for word in words if word])
        return recite(self, words, *others)

    monkeypatch.setattr(PiperVoice, "recite", noted)
    monkeypatch.setattr(say_english, "_faults", lambda *_: np.array([0, asked[-1] == asked[0]], float))
    said = inritsu.say("big cube")
    assert (asked[0], asked[-1]) == (["B IH1 G", "K Y UW1 B"], ["B IH1 G", "K K Y UW1 B B"])
    assert said.words[1].phones == ["K", "Y", "UW1", "B"]


def test_the_first_use_downloads_the_voice_with_a_progress_bar(voice, tmp_path):
    files = {path.name: path for path in voice}

    class Hub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            if not (path := files.get(self.path.rpartition("/")[2])):
                return self.send_error(404)
            self.send_response(200)
            tag = hashlib.sha256(path.read_bytes()).hexdigest()
            headers = {"ETag": tag, "X-Repo-Commit": SOURCE.revision, "Content-Length": path.stat().st_size}
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()
            return path

        def do_GET(self):
            if path := self.do_HEAD():
                self.wfile.write(path.read_bytes())

    with HTTPServer(("127.0.0.1", 0), Hub) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        own = {"HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}", "HF_HUB_CACHE": str(tmp_path / "cache")}
        environment = {name: value for name, value in os.environ.items() if not name.startswith("HF_")} | own
        # The bar is drawn on a terminal only.
        screen, terminal = os.openpty()
        termios.tcsetwinsize(terminal, (24, 100))
        arguments = command("say", "hello", "-o", tmp_path / "a.wav")
        done = subprocess.run(arguments, env=environment | {"no_proxy": "127.0.0.1"}, stderr=terminal, timeout=120)
        hub.shutdown()
    shown = os.read(screen, 1 << 16).decode(errors="replace")
    os.close(screen)
    os.close(terminal)
    assert done.returncode == 0, shown
    assert f"{DEFAULT_VOICE}.onnx" in [path.name for path in (tmp_path / "cache").rglob("*")] and "%|" in shown


def test_a_text_is_always_said_alike(voice):
    assert np.array_equal(inritsu.say("Read the book.").audio[0], inritsu.say("Read the book.").audio[0])


@pytest.mark.parametrize("text", ["a yellow umbrella", "明日は図書館に行きます"])
def test_slow_is_slower(voice, text):
    assert seconds(inritsu.say(text, slow=True)) > 1.15 * seconds(inritsu.say(text))


def test_a_voice_may_be_a_folder_or_a_file(voice, tmp_path):
    for path in voice:
        shutil.copy(path, tmp_path / path.name.replace(DEFAULT_VOICE, "mine"))
    assert inritsu.say("hello", voice=tmp_path).voice == inritsu.say("hello", voice=tmp_path / "mine.onnx").voice
    (tmp_path / "mine.onnx.json").unlink()
    for given in (tmp_path, tmp_path / "mine.onnx", tmp_path / "lost"):
        with refused("missing_file", "Piper voice"):
            inritsu.say("hello", voice=given)


@pytest.mark.parametrize(
    "text, accent",
    [
        ("箸が", 1),
        ("橋が", 2),
        ("端が", 0),
        ("明日（あす）が", 2),
        ("明日（あした）が", 3),
        ("雨漏り", 2),
        ("笑うが", 0),
    ],
)
@pytest.mark.parametrize("slow", [False, True])
def test_japanese_is_said_with_the_expected_accent(text, accent, slow):
    (phrase,) = inritsu.accent(inritsu.say(text, slow=slow).audio, text, check=True).phrases
    assert (phrase.heard, phrase.verdict) == (accent, "right")


def test_a_word_is_said_so_clearly_that_its_homophone_is_wrong():
    pairs = [("箸が", "橋が"), ("箸が", "端が"), ("雨が", "飴が"), ("神が", "紙が"), ("鼻が", "花が")]
    takes = [(inritsu.say(said).audio, text) for pair in pairs for said, text in (pair, pair[::-1])]
    verdicts = [inritsu.accent(audio, text, check=True).phrases[0].verdict for audio, text in takes]
    assert verdicts.count("wrong") >= 7 and "right" not in verdicts


def test_japanese_follows_a_lexicon(tmp_path):
    (tmp_path / "own.txt").write_text("橋 はし 1\n")
    said = inritsu.say("橋が", lexicon=tmp_path / "own.txt")
    assert said.symbols == "^ハ]シガ$" and inritsu.accent(said.audio, "橋が", check=True).phrases[0].heard == 1


@pytest.mark.parametrize(
    "arguments, fragment",
    [
        (("", "-o", "a.wav"), "no words"),
        (("hello", "-o", "a.mp3"), ".wav or .flac"),
        (("привет", "-o", "a.wav"), "not English"),
        (("hello", "-o", "a.wav", "--source", "jsut-label"), "for Japanese"),
    ],
)
def test_a_bad_call_writes_nothing(tmp_path, monkeypatch, capfd, arguments, fragment):
    monkeypatch.chdir(tmp_path)
    status, _, error = call(capfd, "say", *arguments)
    assert status == 2 and fragment in error and not list(tmp_path.iterdir())
