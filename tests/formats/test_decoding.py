"""Each format against the `ffmpeg` program's own decoding, as written to a file and to a pipe."""

import shutil
import subprocess

import numpy as np
import pytest
import soundfile
from support import refused, said

from inritsu.utils.formats.audio import RATE, audio_seconds, read_audio

pytestmark = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg on PATH")

# The silence at the start is what makes a guess from an MP3's first frame go wrong.
SPEECH = np.pad(said("W IY1, R IH0 M EH1 M B ER0, DH AH0, Y EH1 L OW0, AH0 M B R EH1 L AH0"), (4000, 0))
FORMATS = {
    "wav": "-f wav",
    "wav of floats": "-f wav -c:a pcm_f32le -ar 44100 -ac 2",
    "wav of MP3": "-f wav -c:a libmp3lame -q:a 4",
    "rf64": "-f wav -rf64 always",
    "w64": "-f w64",
    "aiff": "-f aiff",
    "au": "-f au",
    "caf": "-f caf",
    "flac": "-f flac",
    "mp3": "-f mp3 -q:a 4",
    "mp3 at 44.1 kHz": "-f mp3 -q:a 0 -ar 44100 -ac 2",
    "mp3 without tags": "-f mp3 -q:a 4 -id3v2_version 0 -write_xing 0",
    "mp3 at a constant rate": "-f mp3 -b:a 64k",
    "mp2": "-f mp2",
    "vorbis": "-f ogg -c:a libvorbis",
    "flac in ogg": "-f ogg -c:a flac",
    "opus": "-f opus",
    "webm": "-f webm -c:a libopus",
    "matroska": "-f matroska -c:a flac",
    "aac": "-f adts",
    "m4a": "-f mp4 -movflags frag_keyframe+empty_moov",
    "wma": "-f asf -c:a wmav2",
}


def ffmpeg(*arguments, given=None):
    return subprocess.run(["ffmpeg", "-v", "error", *arguments], input=given, capture_output=True, check=True).stdout


def encoded(path, options, *, piped=False, samples=SPEECH):
    arguments = ["-f", "f32le", "-ar", str(RATE), "-i", "-", *options.split(), "-y", "-" if piped else path]
    printed = ffmpeg(*arguments, given=samples.astype("<f4").tobytes())
    if piped:
        path.write_bytes(printed)
    return path


def assert_same_sound(ours, theirs):
    """Decoders differ by some milliseconds in how much of an encoder's padding they drop."""
    assert len(ours) == pytest.approx(len(theirs), abs=0.07 * RATE)
    lags = np.correlate(np.pad(ours, 2400), theirs[: len(ours)], "valid")
    assert len(ours) and lags.max() > 0.98 * np.linalg.norm(ours) * np.linalg.norm(theirs)


@pytest.mark.parametrize("piped", [False, True], ids=["file", "pipe"])
@pytest.mark.parametrize("form", FORMATS)
def test_a_format_reads_as_ffmpeg_decodes_it(tmp_path, form, piped):
    path = encoded(tmp_path / "a.bin", FORMATS[form], piped=piped)
    # FFmpeg cannot read these back from its own pipe. They are lossless, so the answer is known.
    if piped and form in ("rf64", "w64", "aiff"):
        theirs = SPEECH
    else:
        theirs = np.frombuffer(ffmpeg("-i", path, "-ac", "1", "-ar", str(RATE), "-f", "f32le", "-"), "<f4")
    whole = read_audio(path)
    assert_same_sound(whole, theirs)
    assert audio_seconds(str(path)) == pytest.approx(len(whole) / RATE, abs=1e-3)
    for start, end in ((1.0, 1.5), (1.2, 2.0), (0.3, 0.9)):
        assert_same_sound(read_audio(path, start, end), whole[round(start * RATE) : round(end * RATE)])


@pytest.mark.parametrize("form", ["mp3", "vorbis", "opus", "aac"])
def test_files_joined_end_to_end_are_read_whole(tmp_path, form):
    data = encoded(tmp_path / "a.bin", FORMATS[form]).read_bytes()
    (tmp_path / "b.bin").write_bytes(data + data)
    assert len(read_audio(tmp_path / "b.bin")) == pytest.approx(2 * len(SPEECH), abs=0.3 * RATE)


@pytest.mark.parametrize("piped", [False, True], ids=["file", "pipe"])
@pytest.mark.parametrize("form", ["mp3", "mp3 at 44.1 kHz", "mp3 at a constant rate", "vorbis", "opus"])
def test_a_stream_that_is_cut_short_is_refused(tmp_path, form, piped):
    data = encoded(tmp_path / "a.bin", FORMATS[form], piped=piped).read_bytes()
    (tmp_path / "a.bin").write_bytes(data[: len(data) * 2 // 3 + 1])
    with refused("bad_audio", "a.bin", "cut short"):
        read_audio(tmp_path / "a.bin")


def test_opus_with_uneven_timestamps_is_read_whole(tmp_path):
    """libsndfile calls such a file malformed."""
    jitter = "-af asetpts=PTS-150*gte(T\\,0.7) -f opus -page_duration 200000"
    path = encoded(tmp_path / "a.opus", jitter)
    with pytest.raises(soundfile.SoundFileError):
        soundfile.read(path)
    assert len(read_audio(path)) == pytest.approx(len(SPEECH), abs=0.05 * RATE)


@pytest.mark.parametrize("form", ["AIFF", "AU", "NIST"])
def test_a_file_with_less_than_its_header_says_is_refused(tmp_path, form):
    soundfile.write(path := tmp_path / "a.bin", SPEECH, RATE, "PCM_16", format=form)
    path.write_bytes(path.read_bytes()[:40000])
    with refused("bad_audio", "cut short"):
        read_audio(path)


@pytest.mark.parametrize("stated", [0, 8192])
def test_a_wav_with_more_than_its_header_says_is_read_whole_and_by_segments(tmp_path, stated):
    soundfile.write(path := tmp_path / "a.wav", SPEECH, RATE, "PCM_16")
    data = bytearray(path.read_bytes())
    data[4:8], data[40:44] = (stated + 36).to_bytes(4, "little"), stated.to_bytes(4, "little")
    path.write_bytes(data)
    assert len(read_audio(path)) == len(SPEECH)
    assert read_audio(path, 1.0, 1.5) == pytest.approx(SPEECH[16000:24000], abs=0.01)


def test_a_chunk_after_the_samples_is_not_sound(tmp_path):
    soundfile.write(path := tmp_path / "a.wav", SPEECH, RATE, "PCM_16")
    path.write_bytes(path.read_bytes() + b"LIST" + (9000).to_bytes(4, "little") + b"x" * 9000)
    assert len(read_audio(path)) == len(SPEECH)


@pytest.mark.parametrize("name", ["2026-12-19T18:30:05.webm", "file:a.webm", "pipe:0", "take%03d.webm", "a.raw"])
def test_a_name_is_only_a_name(tmp_path, monkeypatch, name):
    encoded(tmp_path / "a.bin", FORMATS["webm"]).rename(tmp_path / name)
    monkeypatch.chdir(tmp_path)
    assert_same_sound(read_audio(name), SPEECH)


def test_a_playlist_opens_no_other_file(tmp_path, monkeypatch):
    encoded(tmp_path / "other.wav", FORMATS["wav"])
    (tmp_path / "a.wav").write_text("ffconcat version 1.0\nfile other.wav\n")
    monkeypatch.chdir(tmp_path)
    with refused("bad_audio", "not audio"):
        read_audio("a.wav")


def test_a_replaced_recording_is_opened_anew(tmp_path):
    path = encoded(tmp_path / "a.mp3", FORMATS["mp3"])
    read_audio(path, 0.5, 1.0)
    encoded(tmp_path / "b.mp3", FORMATS["mp3"], samples=SPEECH[::-1]).replace(path)
    assert_same_sound(read_audio(path, 1.0, 1.5), SPEECH[::-1][16000:24000])
