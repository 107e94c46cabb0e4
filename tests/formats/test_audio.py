import av
import numpy as np
import pytest
import soundfile
import soxr
from support import refused, said

import inritsu
from inritsu.utils.formats.audio import read_audio

WORD = said("B AH0 N AE1 N AH0")


def write(path, samples=WORD, rate=16000, **options):
    soundfile.write(path, soxr.resample(samples, 16000, rate), rate, **options)
    return path


def encode(path, codec):
    with av.open(str(path), "w") as container:
        stream = container.add_stream(codec, 48000, layout="mono")
        frame = av.AudioFrame.from_ndarray(soxr.resample(WORD, 16000, 48000).astype("f4")[None], "flt", "mono")
        frame.sample_rate = 48000
        for packet in [*stream.encode(frame), *stream.encode(None)]:
            container.mux(packet)
    return path


def streamed(path, size):
    data = bytearray(write(path).read_bytes())
    data[4:8] = data[40:44] = size
    path.write_bytes(data)
    return path


FORMS = {
    **{f"{rate} Hz": lambda p, rate=rate: write(p / "a.wav", rate=rate) for rate in (8000, 22050, 96000)},
    **{
        kind: lambda p, kind=kind: write(p / "a.wav", subtype=kind)
        for kind in ("PCM_U8", "PCM_24", "PCM_32", "FLOAT", "ULAW")
    },
    **{kind: lambda p, kind=kind: write(p / f"a.{kind}") for kind in ("flac", "mp3", "ogg")},
    "opus": lambda p: write(p / "a.opus", format="OGG", subtype="OPUS"),
    "sphere": lambda p: write(p / "a.sph", format="NIST"),
    "m4a": lambda p: encode(p / "a.m4a", "aac"),
    "webm": lambda p: encode(p / "a.webm", "libopus"),
    "wrong extension": lambda p: encode(p / "a.m4a", "aac").rename(p / "a.wav"),
    "streamed header": lambda p: streamed(p / "a.wav", b"\xff" * 4),
    "unfinished header": lambda p: streamed(p / "a.wav", b"\0" * 4),
    "one silent channel": lambda p: write(p / "a.wav", np.column_stack([0 * WORD, WORD])),
    "opposed channels": lambda p: write(p / "a.wav", np.column_stack([-WORD, WORD])),
    "very quiet": lambda p: write(p / "a.wav", WORD / 300),
    "clipped": lambda p: write(p / "a.wav", (4 * WORD).clip(-0.95, 0.95)),
    "offset": lambda p: write(p / "a.wav", WORD / 2 + 0.4),
    "no silence": lambda p: write(p / "a.wav", np.trim_zeros(WORD.round(3))),
    "long silence": lambda p: write(p / "a.wav", np.pad(WORD, 160000)),
    "odd name": lambda p: write(p / 'it\'s "[録音]" $1 |.wav'),
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_files_give_the_clean_answer(tmp_path, form):
    (word,), (clean,) = (
        inritsu.stress(FORMS[form](tmp_path), "banana").words,
        inritsu.stress((WORD, 16000), "banana").words,
    )
    assert word.detected == clean.detected == 2
    assert word.end - word.start == pytest.approx(clean.end - clean.start, abs=0.08)


def test_integer_arrays_are_scaled():
    assert inritsu.stress(((WORD * 32767).astype(np.int16), 16000), "banana").words[0].detected == 2


def cut_short(path):
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    return path


BAD = {
    "missing": ("missing_file", lambda p: p / "a.wav"),
    "empty": ("bad_audio", lambda p: (p / "a.wav").touch() or p / "a.wav"),
    "not audio": ("bad_audio", lambda p: (p / "a.wav").write_text("hello" * 99) and p / "a.wav"),
    "truncated wav": ("bad_audio", lambda p: cut_short(write(p / "a.wav"))),
    "truncated flac": ("bad_audio", lambda p: cut_short(write(p / "a.flac"))),
    "truncated m4a": ("bad_audio", lambda p: cut_short(encode(p / "a.m4a", "aac"))),
    "nan": ("bad_audio", lambda p: soundfile.write(p / "a.wav", WORD * np.nan, 16000, "FLOAT") or p / "a.wav"),
    "silent": ("no_speech", lambda p: write(p / "a.wav", 0 * WORD)),
    "short": ("too_short", lambda p: write(p / "a.wav", WORD[4000:4400])),
    "long": ("too_long", lambda p: write(p / "a.flac", np.zeros(16000 * 130))),
}


@pytest.mark.parametrize("fault", BAD)
def test_bad_audio_is_refused_by_name(tmp_path, fault):
    status, make = BAD[fault]
    path = make(tmp_path)
    with refused(status, path.name):
        inritsu.stress(path, "banana")


def test_a_segment_of_a_long_recording(tmp_path):
    path = write(tmp_path / "a.flac", np.concatenate([np.zeros(16000 * 130), WORD]))
    assert read_audio(path, 130, 130.5) == pytest.approx(WORD[:8000], abs=0.01)
    with refused("bad_segment"):
        read_audio(path, 130, 140)


def test_a_piped_command_runs_only_when_allowed(tmp_path):
    piped = f"touch '{tmp_path}/ran'; cat '{write(tmp_path / 'a.wav')}' |"
    with refused("command_not_allowed", "--allow-commands"):
        read_audio(piped)
    assert not (tmp_path / "ran").exists()
    assert len(read_audio(piped, allow_commands=True)) == len(WORD)
