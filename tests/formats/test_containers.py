"""Times and streams in video containers, against FFmpeg's own command."""

import shutil
import subprocess

import numpy as np
import pytest

from inritsu.utils.formats.audio import read_audio

pytestmark = pytest.mark.skipif(not shutil.which("ffmpeg"), reason="needs ffmpeg on PATH")

VIDEO = "-f lavfi -i color=size=128x96:rate=10:duration=5"
CODECS = {
    "mp4": "-c:v mpeg4 -c:a aac",
    "mov": "-c:v mpeg4 -c:a aac",
    "mkv": "-c:v mpeg4 -c:a flac",
    "webm": "-c:v libvpx -c:a libopus",
    "3gp": "-c:v h263 -c:a aac",
}


def beep(at):
    return f"-f lavfi -i aevalsrc=sin(2*PI*440*t)*between(t\\,{at}\\,{at + 0.3})/2:s=48000:d=3"


def ffmpeg(arguments):
    return subprocess.run(["ffmpeg", "-v", "error", *arguments.split()], check=True, capture_output=True).stdout


def onset(samples):
    return (np.abs(samples) > 0.1).argmax() / 16000


@pytest.mark.parametrize("suffix", CODECS)
@pytest.mark.parametrize(
    "inputs, expected",
    [
        (f"{VIDEO} {beep(2)}", 2.0),
        (f"{VIDEO} -itsoffset 0.7 {beep(2)}", 2.7),
        (f"{VIDEO} {beep(2)} -af aselect=not(between(t\\,0.5\\,1.3))", 2.0),
        (f"{VIDEO} {beep(1)} {beep(2)} -map 0 -map 1 -map 2 -disposition:a:0 0 -disposition:a:1 default", 2.0),
    ],
    ids=["plain", "late", "gap", "second stream"],
)
def test_a_sound_is_where_ffmpeg_has_it(tmp_path, suffix, inputs, expected):
    ffmpeg(f"{inputs} {CODECS[suffix]} {(path := tmp_path / f'a.{suffix}')}")
    theirs = np.frombuffer(ffmpeg(f"-i {path} -af aresample=16000:async=1:first_pts=0 -ac 1 -f f32le -"), np.float32)
    assert onset(read_audio(path)) == pytest.approx(onset(theirs), abs=0.012)
    assert onset(read_audio(path, 1.5, 3.0)) == pytest.approx(expected - 1.5, abs=0.04)


@pytest.mark.parametrize("video, expected", [(VIDEO, 2.7), ("", 2.0)])
def test_an_ogg_file_has_a_clock_only_if_it_has_a_video(tmp_path, video, expected):
    ffmpeg(f"{video} -itsoffset 0.7 {beep(2)} -c:v libtheora -c:a libvorbis {tmp_path / 'a.ogv'}")
    assert onset(read_audio(tmp_path / "a.ogv")) == pytest.approx(expected, abs=0.012)


@pytest.mark.parametrize("suffix", ["mts", "mpg", "flv", "wmv"])
def test_a_late_sound_is_on_the_clock_of_its_video(tmp_path, suffix):
    ffmpeg(f"{VIDEO.replace('=10', '=25')} -itsoffset 0.7 {beep(2)} -ar 44100 {(path := tmp_path / f'a.{suffix}')}")
    # In an MPEG stream, FFmpeg starts its clock with the first stream that it uses, so it must use the video too.
    both = f"-i {path} -map 0:v -f null - -map 0:a -af aresample=16000:async=1:first_pts=0 -ac 1 -f f32le -"
    assert onset(read_audio(path)) == pytest.approx(onset(np.frombuffer(ffmpeg(both), np.float32)), abs=0.012)
    assert onset(read_audio(path)) == pytest.approx(2.7, abs=0.04)
