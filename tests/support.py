"""Helpers that the tests share."""

import json
import multiprocessing
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from inritsu import InritsuError
from inritsu.local.demo.espeak import speak
from inritsu.steps.api.recognition import recogniser_folder
from inritsu.steps.cli.main import main
from inritsu.steps.phones.download import encoder_folder
from inritsu.utils.dsp.tracks import TrackSettings
from inritsu.utils.english.alignment.aligner import AlignSettings
from inritsu.utils.english.alignment.recording import ForcedAligner
from inritsu.utils.english.lexicon.lookup import Lexicon
from inritsu.utils.english.piper import voice_files
from inritsu.utils.english.text.tokens import tokens_of_text, usual_words
from inritsu.utils.hub import Pretrained
from inritsu.utils.workflow.config import read_yaml

ROOT = Path(__file__).resolve().parents[1]
CORPORA = Path(os.environ.get("INRITSU_CORPORA", ROOT.parent / "shared" / "corpora"))


S_AS_TH = pytest.mark.xfail(strict=True, reason="the phones model half hears 'think' in 'sink', so the gain is small")


def real(name):
    return next((CORPORA / "english-words/eng-wcp-us").rglob(f"En-us-{name}.*"))


def said(phones, **voice):
    """Synthetic speech from ARPAbet, with commas between words."""
    # espeak-ng's sound depends on all that it has said before, and so would a test on the order of the tests.
    with multiprocessing.get_context("fork").Pool(1) as fresh:
        return fresh.apply(speak, [[tuple(word.split()) for word in phones.split(",")]], voice)


def aligned(samples, text):
    """Tracks and words, as stage 3 has them."""
    return ForcedAligner(TrackSettings(), AlignSettings(), Lexicon()).hear(samples, Lexicon().entries(text))


def said_in_japanese(symbols, half_tones=0.0):
    """Synthetic speech, and its timed labels."""
    from inritsu.utils.japanese.hts_labels import full_context_labels
    from inritsu.utils.japanese.phrases import from_symbols
    from inritsu.utils.japanese.voice import Voice

    return Voice(half_tones=half_tones).speak(full_context_labels(from_symbols(symbols)))


def sung(kana, tones, pitch=1.0):
    """Synthetic speech with H, M or L imposed on each mora, so that the voice's own habits play no part."""
    from inritsu.utils.errors import require
    from inritsu.utils.japanese.timing import timing_of

    samples, labels = said_in_japanese(kana)
    pyworld = require("pyworld")
    f0, envelope, noise = pyworld.wav2world(samples.astype(float), 16000)
    levels = [pitch * {"H": 280, "M": 220, "L": 170}[tone] for tone in tones]
    contour = np.interp(np.arange(len(f0)) / 200, timing_of(labels).spans[:, 1:].mean(axis=1), levels)
    return pyworld.synthesize(contour * (f0 > 0), envelope, noise, 16000)


@contextmanager
def refused(status, *fragments):
    with pytest.raises(InritsuError) as caught:
        yield
    assert caught.value.status == status, caught.value.message
    for fragment in fragments:
        assert fragment in caught.value.message


def call(capfd, *arguments):
    """Run a command in this process: its exit status, standard output and standard error."""
    capfd.readouterr()
    status = main([str(argument) for argument in arguments])
    return status, *capfd.readouterr()


def call_json(capfd, *arguments):
    status, printed, _ = call(capfd, *arguments, "--json")
    return status, [json.loads(line) for line in printed.splitlines()]


def command(*arguments):
    return [sys.executable, "-P", "-m", "inritsu", *map(str, arguments)]


def spawn(folder, *arguments, check=True):
    done = subprocess.run(command(*arguments), cwd=folder, capture_output=True, text=True)
    assert not check or done.returncode == 0, done.stderr[-3000:]
    return done


@contextmanager
def served(folder, *arguments):
    """A running `inritsu serve`: its address and its process. Its temporary files go to `folder`/tmp."""
    (folder / "tmp").mkdir(exist_ok=True)
    environment = {**os.environ, "TMPDIR": str(folder / "tmp")}
    arguments = command("serve", "--port", 0, *arguments)
    with subprocess.Popen(arguments, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[1].rstrip("/"), process
        finally:
            process.kill()


@contextmanager
def browser(downloads, *more_flags):
    import shutil

    from selenium import webdriver

    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in [*flags.split(), "disable-sync", "mute-audio", *more_flags, *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as page:
        yield page


def downloaded(get):
    """What a function gets from Hugging Face, or else a skip."""
    try:
        return get()
    except InritsuError as error:
        if error.status != "download_failed":
            raise
        pytest.skip(f"offline: {error}")


def whisper_tiny():
    name = read_yaml(ROOT / "conf/demo.yaml")["phones"]["encoder"]
    return downloaded(lambda: encoder_folder(Pretrained(*name.split("@"))))


def piper_files(name):
    source = Pretrained(*read_yaml(ROOT / "conf/phones.yaml")["phones"]["piper"]["source"].split("@"))
    return downloaded(lambda: voice_files(source, name, "the network"))


def words_of(text):
    return [written.word for written in usual_words(tokens_of_text(text))]


def whisper_base():
    return downloaded(lambda: recogniser_folder(None))
