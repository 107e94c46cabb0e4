"""A folder of recordings, each with a transcript of the same name."""

from __future__ import annotations

import math
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath

from ..errors import InritsuError
from .cues import CUE_SUFFIXES, fitted_to, has_cues, read_cues
from .intervals import Cue
from .locate import composed, is_audio_name, recordings_among
from .notes import left_out, understood
from .text import read_text
from .utterance import Item, Rejected, Utterance

# In the order of preference. LibriTTS has the last two.
_TRANSCRIPT_ENDINGS = (".txt", ".lab", *CUE_SUFFIXES, ".normalized.txt", ".original.txt")
_NO_MEDIA = {*_TRANSCRIPT_ENDINGS, *".csv .tsv .xlsx .json .md .pdf .html .doc .docx .phn .wrd".split(), ""}
_UNREAD_CUES = frozenset(".ass .ssa .sbv .sub .ttml .dfxp .lrc .eaf .trs .stm .cha".split())
_LABEL_LINES = re.compile(
    r"(?:[0-9.,]+[ \t]+[0-9.,]+[ \t]+\S+.*(?:\n+|$)){2,}|(?:.*\n){0,9}#\n\s*[0-9.]+\s+[0-9]+\s[\s\S]*"
)


def read_folder(root: Path, *, needs_text: bool = True) -> list[Item]:
    """The top subfolder names the speaker, unless the transcript does."""
    root = Path(os.path.abspath(root))
    found: list[tuple[Path, list[Path]]] = []
    for folder, files in _walk(root):
        found += (own := list(_recordings(folder, files)))
        _name_unread(folder, files, own)
    understood(root, f"{len(found)} recordings, each with a transcript of its name. A subfolder is a speaker.")
    names = [audio.relative_to(root).as_posix() for audio, _ in found]
    items: list[Item] = []
    for identifier, name, (audio, transcripts) in zip(default_ids(names), names, found, strict=True):
        speaker = composed(name.split("/")[0] if "/" in name else root.name)
        items += _items(identifier, audio, transcripts, speaker, needs_text)
    return items


def read_recording(path: Path, *, needs_text: bool = True) -> list[Item]:
    """One recording, named by its audio or by its TextGrid or subtitles."""
    path = Path(os.path.abspath(path))
    for audio, transcripts in _recordings(path.parent, os.listdir(path.parent)):
        if path == audio or path in transcripts:
            stem = composed(audio.stem)
            return _items(stem, audio, transcripts if path == audio else [path], stem, needs_text)
    raise InritsuError("missing_file", f"{path}: no recording beside it. Put one there, named as {path.stem}.wav.")


def default_ids(names: Sequence[str]) -> list[str]:
    """Each file's stem, or as much more of its path as tells it from the others."""
    paths = [PurePosixPath(composed(name).replace("\\", "/")) for name in names]
    choices = [(path.stem, str(path.parent / path.stem), str(path)) for path in paths]
    counts = [Counter(choice[level] for choice in choices) for level in range(3)]
    return [
        next((name for name, count in zip(choice, counts, strict=True) if count[name] == 1), f"{choice[0]}-{number}")
        for number, choice in enumerate(choices, 1)
    ]


def _walk(root: Path) -> Iterator[tuple[Path, list[str]]]:
    for folder, subfolders, files in os.walk(root, followlinks=True):
        here = Path(folder)
        # A link back to an ancestor would be walked forever.
        subfolders[:] = sorted(
            name
            for name in subfolders
            if not name.startswith(".") and not here.resolve().is_relative_to((here / name).resolve())
        )
        yield here, files


def _recordings(folder: Path, files: Sequence[str]) -> Iterator[tuple[Path, list[Path]]]:
    """Each audio file, with its transcripts from the most preferred."""
    ranked: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for file in files:
        for rank, ending in enumerate(_TRANSCRIPT_ENDINGS):
            if file.lower().endswith(ending):
                ranked[composed(file[: -len(ending)])].append((rank, file))
        # Downloaded subtitles have their language before the suffix.
        if found := re.fullmatch(r"(.+)\.[a-z]{2,3}(?:-\w+)?\.(?:srt|vtt)", file, re.IGNORECASE):
            ranked[composed(found[1])].append((len(_TRANSCRIPT_ENDINGS), file))
    audio_files = set(recordings_among(files))
    for file in sorted(audio_files):
        transcripts = [folder / name for _, name in sorted(ranked.get(composed(Path(file).stem), []))]
        # SA1.WAV.wav is a converted copy of SA1.WAV.
        if transcripts or Path(file).stem not in audio_files:
            yield folder / file, transcripts


def _name_unread(folder: Path, files: Sequence[str], recordings: Sequence[tuple[Path, list[Path]]]) -> None:
    used = {path.name for audio, transcripts in recordings for path in (audio, *transcripts)}
    stems = {composed(audio.stem) for audio, _ in recordings}
    bare = {composed(audio.stem) for audio, transcripts in recordings if not transcripts}
    unread = [Path(file) for file in sorted(files) if file not in used and not file.startswith(".")]
    others = {file.stem for file in unread if file.suffix.lower() not in _NO_MEDIA}
    for file in unread:
        if is_audio_name(file.name):
            understood(folder / file, "passed over, for the other recording of its name.")
        elif file.suffix.lower() in _UNREAD_CUES and composed(file.stem) in bare:
            left_out(folder / file, f"{file.suffix} files are not read. Export it as SRT, WebVTT or a TextGrid.")
        elif composed(file.stem) in stems:
            continue
        elif file.suffix.lower() in _TRANSCRIPT_ENDINGS and file.stem in others:
            left_out(folder / file, "its recording has no name of audio or video. End that name in .wav or the like.")
        elif file.suffix.lower() in CUE_SUFFIXES and recordings:
            left_out(folder / file, "no recording of its name is beside it, so it is not read.")


def _items(identifier: str, audio: Path, transcripts: Sequence[Path], speaker: str, needs_text: bool) -> list[Item]:
    try:
        for transcript in transcripts:
            text = "" if transcript.suffix.lower() in CUE_SUFFIXES else read_text(transcript).strip()
            if transcript.suffix.lower() in CUE_SUFFIXES or (transcript.suffix.lower() == ".txt" and has_cues(text)):
                _check_one_language(transcript, transcripts)
                cues = enumerate(fitted_to(audio, read_cues(transcript)), 1)
                return [_segment(f"{identifier}-{number:04d}", audio, cue, speaker) for number, cue in cues]
            if needs_text and not text:
                raise InritsuError("missing_text", f"{transcript}: empty. Write the spoken words in it.")
            if transcript.suffix.lower() != ".lab" or not _LABEL_LINES.fullmatch(text):
                for other in (own for own in transcripts if own.suffix.lower() in CUE_SUFFIXES):
                    understood(other, f"not read, since a {transcript.suffix} transcript of its name comes first.")
                return [Utterance(identifier, str(audio), " ".join(text.split()), speaker, place=f"{transcript}:1")]
        if not needs_text:
            return [Utterance(identifier, str(audio), "", speaker, place=str(audio))]
        cause = f"{transcripts[0].name} holds timed labels, and is no transcript" if transcripts else "no transcript"
        raise InritsuError("missing_text", f"{audio}: {cause}. Put its words in {audio.stem}.txt.")
    except InritsuError as error:
        return [Rejected.of(identifier, error)]


def _check_one_language(chosen: Path, transcripts: Sequence[Path]) -> None:
    stem = Path(chosen.stem).stem
    rivals = {path.stem for path in transcripts if path.suffix.lower() in CUE_SUFFIXES and path.stem != stem}
    if chosen.stem in rivals and len(rivals) > 1 and all(Path(rival).stem == stem for rival in rivals):
        raise InritsuError(
            "missing_text",
            f"{chosen}: there are subtitles in several languages. Rename the spoken one {stem}{chosen.suffix}.",
        )


def _segment(identifier: str, audio: Path, cue: Cue, speaker: str) -> Item:
    if not 0 <= cue.start < cue.end < math.inf:
        message = f"{cue.place}: from {cue.start:g} to {cue.end:g} s. Put the start before the end."
        return Rejected(identifier, "bad_segment", message)
    return Utterance(
        identifier,
        str(audio),
        cue.text,
        cue.speaker or speaker,
        cue.start,
        cue.end,
        place=cue.place,
        channel=cue.channel,
    )
