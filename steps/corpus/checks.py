"""What `inritsu validate` asks of each item, by the code of the stages, and of the corpus as a whole."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator
from pathlib import Path

import numpy as np

from ...local import ROOT
from ...local.corpora import read_corpus
from ...local.corpora.own import layout_of
from ...utils.dsp.tracks import Tracks, TrackSettings, analyse
from ...utils.english.alignment import recording as english
from ...utils.english.alignment.aligner import AlignSettings
from ...utils.english.lexicon.expectation import expected_words
from ...utils.english.lexicon.lookup import Lexicon
from ...utils.english.text.tokens import words_in
from ...utils.errors import InritsuError
from ...utils.formats.alignments import with_alignments
from ...utils.formats.audio import read_utterance
from ...utils.formats.notes import gathered
from ...utils.formats.utterance import Item, Rejected, Utterance
from ...utils.gop.human_ratings import HumanRatings
from ...utils.japanese import recording as japanese
from ...utils.japanese.phrases import phrase_moras
from ...utils.learn.splits import Splitter
from ...utils.stress.tokens import speaker_split_of, tokens_of
from ...utils.workflow.config import read_yaml
from ..api.common import Result
from ..api.reading import listener_for
from ..japanese import align as japanese_stage
from ..mora.corpora import word_accent
from . import align as english_stage

_JAPANESE = re.compile("[ぁ-ヺ一-鿿ｦ-ﾝ]")
_JAPANESE_LABELS = {"accent": "mora.words and accent.words", "symbols": "accent.text and accent.speech"}
# The splits that a recipe cannot do without, and what it needs in them.
_NEEDS = {
    "stress": (("train", "dev"), "word of two syllables or more with a known stress"),
    "gop": (("train", "dev", "test"), "rated speaker"),
    "mora and accent": (("train", "dev"), "text"),
}


class CorpusCheck:
    """Under the default settings."""

    def __init__(self, source: Path, alignments: str | None, lexicon: Lexicon, allow_commands: bool) -> None:
        self._defaults, self._allow_commands = read_yaml(ROOT / "conf" / "common.yaml"), allow_commands
        self._splitter = Splitter(**self._defaults["split"], seed=self._defaults["seed"])
        self._listener = english.ForcedAligner(TrackSettings(), AlignSettings(), lexicon)
        self._layout = layout_of(source)
        with gathered() as self.understanding:
            self._items = with_alignments(read_corpus("own", source), alignments)
        if self._layout:
            self.understanding = [f"{source}: a corpus in the layout of {self._layout}."]
        utterances = [item for item in self._items if isinstance(item, Utterance)]
        self._columns = {name for u in utterances for name in u.labels.to_json()}
        self._has_audio = any(u.audio for u in utterances)
        self._splits: dict[str, Counter[str]] = {}
        self._failed = 0
        # The English items without a known stress, the words that the lexicon lacks, and the items with either.
        self._stressless: list[str] = []
        self._guessed: dict[str, None] = {}
        self._summed_up: set[str] = set()

    def results(self) -> Iterator[Result]:
        for item in self._items:
            result = self._check(item)
            self._failed += result.status != "ok"
            yield result

    def is_summed_up(self, result: Result) -> bool:
        """Whether `warnings` says all that the result does. A word list has hundreds of such."""
        return result.id in self._summed_up

    def warnings(self) -> Iterator[str]:
        """Of the whole corpus, once its results have been read."""
        share, cap = self._defaults["max_failed_share"], self._defaults["limits"]["common_voice_clips"]
        if self._failed > share * len(self._items):
            yield f"A recipe would stop, since over {share:.0%} cannot be used. Fix them, or raise max_failed_share."
        if self._layout == "common_voice" and len(self._items) > cap:
            yield f"A recipe would take {cap} of the clips. For more, raise limits.common_voice_clips."
        if self._guessed:
            yield (
                f"The lexicon lacks {len(self._guessed)} of the words ({_first_few(self._guessed)}), so their sounds "
                "will be guessed. To be sure, give a --lexicon; --json lists them all."
            )
        if self._stressless:
            yield (
                f"Only gop can use {len(self._stressless)} of the items ({_first_few(self._stressless)}). The stress "
                "recipes need a word of two syllables or more with one known stress. To settle a stress, mark it in "
                "the text, as in reˈcord; --json lists them all."
            )
        for recipe, counts in self._splits.items():
            splits, what = _NEEDS[recipe]
            if empty := [split for split in splits if not counts[split]]:
                yield f"Trained on this corpus alone, {recipe} would stop: no {what} falls in {' or '.join(empty)}."

    def _check(self, item: Item) -> Result:
        if isinstance(item, Rejected):
            return Result(id=item.id, status=item.status, message=item.message)
        is_japanese = _JAPANESE.search(item.text + (item.labels.reading or "") + (item.labels.symbols or ""))
        try:
            notes = list(self._japanese(item) if is_japanese else self._english(item))
        except InritsuError as error:
            if error.status == "missing_package":
                raise
            return Result(id=item.id, status=error.status, message=_placed(item, error.message))
        return Result(id=item.id, message=_placed(item, " ".join(notes)) if notes else "")

    def _english(self, u: Utterance) -> Iterator[str]:
        """Raises what a recipe would leave the item out for or stop at, and yields the notes."""
        self._listener.lexicon.entries(u.text)
        samples = read_utterance(u, self._allow_commands)
        tracks = analyse(samples, TrackSettings())
        recording = english_stage.align_utterance(self._listener, u, samples, tracks)
        if self._columns & {"total", "scores"}:
            HumanRatings.from_labels(u.id, u.labels, len(recording.words))
            self._count("gop", [speaker_split_of(recording, self._splitter, [recording.corpus]) or ""])
        tokens = tokens_of([recording], self._splitter)
        self._count("stress", [token.split for token in tokens])
        guessed = [word.word for word in recording.words if word.guessed]
        if not self._sounds_like_its_text(u, samples, tracks):
            yield f"It does not sound like '{u.text[:60]}', yet a recipe would train on it. Check its text."
        elif guessed or not tokens:
            self._summed_up.add(u.id)
        if guessed:
            self._guessed |= dict.fromkeys(guessed)
            yield f"The lexicon lacks {', '.join(guessed)}, which will be guessed. To be sure, give a --lexicon."
        if not tokens:
            long = ", ".join(word.word for word in recording.words if len(word.syllables) > 1)
            cause = f"No `stress` label settles {long}" if long else "It has no word of two syllables or more"
            self._stressless.append(u.id)
            yield f"{cause}, so of the English recipes only gop can use it."

    def _sounds_like_its_text(self, u: Utterance, samples: np.ndarray, tracks: Tracks) -> bool:
        """Stage 3 aligns any text, so the commands' test for other words is asked too."""
        follower, lexicon = listener_for(TrackSettings()).follower, self._listener.lexicon
        try:
            heard, forms = follower.decoder.settle(
                follower.decoder.hear(samples, tracks), lexicon.tokens(u.text), lexicon
            )
            return follower.follow(heard, expected_words(lexicon, words_in(forms)), {})[0] is not None
        except InritsuError as error:
            return error.status != "text_mismatch"

    def _japanese(self, u: Utterance) -> Iterator[str]:
        sentence = japanese.sentence_of(u)
        recording = japanese.Recording(u, sentence, None, None)
        if u.audio or (self._has_audio and u.labels.symbols is None):
            samples = read_utterance(u, self._allow_commands)
            recording = japanese_stage.align_utterance(u, sentence, samples, analyse(samples, TrackSettings()))
        elif self._has_audio:
            yield "It has no audio, so only accent.text can use it."
        word_accent(recording)
        moras = (recording.sentence or sentence).moras
        if recording.phrases and len(phrase_moras(recording.phrases)) != len(moras):
            raise InritsuError(
                "bad_label", f"{u.id}: its symbols are not the morae of its alignment, {''.join(moras)}. Correct them."
            )
        self._count("mora and accent", [self._splitter.of(u.text)])
        if recording.unsaid:
            yield "Part of its text is not heard. Cut the text to what was said."
        for name, roles in _JAPANESE_LABELS.items():
            if name in self._columns and name not in u.labels.to_json():
                yield f"It has no `{name}`, so {roles} pass it over."

    def _count(self, recipe: str, splits: list[str]) -> None:
        self._splits.setdefault(recipe, Counter()).update(splits)


def _first_few(names: Collection[str]) -> str:
    return ", ".join(list(names)[:5]) + (", …" if len(names) > 5 else "")


def _placed(utterance: Utterance, message: str) -> str:
    return f"{utterance.place}: {message}" if utterance.place and not message.startswith(utterance.place) else message
