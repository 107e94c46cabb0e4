"""One run's resolved settings, and the paths that follow from them."""

from __future__ import annotations

import operator
import os
import re
import shlex
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property, reduce
from pathlib import Path
from typing import Any

import yaml

from ..utils.errors import InritsuError
from ..utils.formats.alignments import with_alignments
from ..utils.formats.atomic import write_text
from ..utils.formats.locate import file_hash, file_stamp, is_command, is_traceable, source_stamp
from ..utils.formats.notes import left_out
from ..utils.formats.utterance import Utterance
from ..utils.hub import Pretrained
from ..utils.workflow.config import Config, check, digest, merged, read_yaml, suggestion
from ..utils.workflow.shards import tree_stamp
from . import DEFAULT_RECIPES, PRETRAINED, RECIPES, ROOT, SHIPPED_PHONES, SHIPPED_READER, SHIPPED_STRESS
from .corpora import OPEN_CORPORA, read_corpus
from .demo import DEMO_CORPORA, DEMO_TEXTS

# Raise this when stages 1 to 3 change what they write, so that no stale cache is read.
CACHE_VERSION = 3
# Released settings of the parts that format 3 replaced. A config file may still have them.
_RETIRED_KEYS = (
    *(f"stress.best.{part}" for part in ("scheme", "min_count", "hsmm", "hsmm_words", "rescorer", "phi")),
    "stress.best.verdict.learners_misplaced",
    "gop.network",
    "accent.best.classifier",
    "accent.best.ear",
    *(f"gop.best.{head}" for head in ("errors", "phone", "word", "sentence")),
)


@dataclass(frozen=True)
class Corpus:
    reader: str
    root: str
    synthetic: bool
    # Changes when any file of the corpus does.
    stamp: str


class Experiment:
    def __init__(self, overrides: Mapping[str, Any]) -> None:
        self.config = _resolve(without_retired(overrides)[0])
        self.recipes: list[str] = self.config.pop("recipes", DEFAULT_RECIPES)
        self.stop_stage: int = self.config.pop("stop_stage", 7)
        for recipe in self.recipes:
            if recipe not in RECIPES:
                raise InritsuError("bad_config", f"'{recipe}' is not a recipe. {suggestion(recipe, RECIPES)}")
        self.syntheses: dict[str, Config] = {}
        self._text_only = {*DEMO_TEXTS, "ita-corpus", "jsut-label", "rohan4600"} - set(self.config["own_corpora"])
        self._corpora: dict[str, Corpus] = {}

    def directory(self, recipe: str) -> str:
        return f"exp/{self.config['exp']}/{recipe}"

    def corpus(self, name: str) -> Corpus:
        if name not in self._corpora:
            self._corpora[name] = self._locate(name)
        return self._corpora[name]

    def corpus_names(self, recipe: str) -> list[str]:
        return list(dict.fromkeys(name for role in RECIPES[recipe].roles for name in self.config[recipe][role]))

    def check_corpora(self) -> None:
        """Fail before any job starts if a wanted recipe lacks a corpus."""
        for recipe in self.with_prerequisites():
            for role in RECIPES[recipe].roles[: RECIPES[recipe].required]:
                if not self.config[recipe][role]:
                    remedy = "List one of own_corpora there, pass --corpora, or name only the recipes that you want."
                    raise InritsuError("bad_config", f"{recipe}.{role} lists no corpus. {remedy}")
            for name in self.corpus_names(recipe):
                self.corpus(name)
        if "phones" in self.recipes:
            self.baseline()
        for recipe in {"phones", "stress", "gop", "accent"}.intersection(self.with_prerequisites()):
            self.surroundings(recipe)

    def with_prerequisites(self) -> list[str]:
        needed = {name for recipe in self.recipes for name in (recipe, *self._builds_on(recipe))}
        return [recipe for recipe in RECIPES if recipe in needed]

    def has_audio(self, name: str) -> bool:
        self.corpus(name)
        return name not in self._text_only

    def synthetic(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if self.corpus(name).synthetic]

    def key(self, *values: Any) -> str:
        """The name of a cache folder that depends on these values."""
        return digest(CACHE_VERSION, *values)

    def resource(self, name: str | None, *, folder: bool = False) -> list[Any] | None:
        """The path and stamp of a file or folder, or of an open corpus that is no list of utterances."""
        if not name:
            return None
        if name in OPEN_CORPORA:
            return [str(self._folder(name)), tree_stamp(self._folder(name))]
        path = Path(os.path.abspath(os.path.expanduser(name)))
        if not (path.is_dir() if folder else path.is_file()):
            kind = "folder" if folder else "file"
            raise InritsuError("missing_file", f"the config names {name}, which is no {kind}. Check the path.")
        return [str(path), tree_stamp(path) if folder else file_stamp(str(path))]

    def pretrained(self, written: str) -> Config:
        """A folder, or NAME@REVISION. A folder's files stand in for a revision, so that a change reruns its jobs."""
        source = Pretrained.parse(written)
        return asdict(
            Pretrained(os.path.abspath(source.folder), tree_stamp(source.folder)) if source.folder else source
        )

    def own_acoustic_model(self) -> str | None:
        """The one that `phones` has made in this experiment, or is about to."""
        path = f"{self.directory('phones')}/6_weights/phones.onnx"
        return path if "phones" in self.recipes or os.path.isfile(path) else None

    @cached_property
    def shipped_acoustic_hash(self) -> str:
        if not SHIPPED_PHONES.is_file():
            raise InritsuError("missing_file", f"{SHIPPED_PHONES} is missing. Install Inritsu again, or run `phones`.")
        return file_hash(SHIPPED_PHONES)

    @cached_property
    def shipped_rater_hash(self) -> str:
        """Of the model that follows a reading for `stress`, `match` and `habits`."""
        return file_hash(PRETRAINED / "gop.npz")

    def baseline(self) -> list[Any] | None:
        name = self.config["phones"]["baseline"]
        return self.resource(str(SHIPPED_READER) if name == "shipped" else name)

    def given_detector(self) -> list[Any] | None:
        """The stress model that `gop` was given, in place of one trained here."""
        name = self.config["gop"]["detector"]
        return self.resource(str(SHIPPED_STRESS) if name == "shipped" else name)

    def surroundings(self, recipe: str) -> Config:
        """The settings that name a recipe's rooms and noises."""
        own = self.config[recipe]
        folders = {name: self.resource(own[name], folder=True) for name in ("rooms", "noise")}
        return {**folders, "held_out_surroundings": own["held_out_surroundings"]}

    def settings_of(self, recipe: str) -> Config:
        sections = (recipe, *self._builds_on(recipe))
        return {key: value for key, value in self.config.items() if key in sections or key not in RECIPES}

    def write_settings(self) -> None:
        for recipe in self.with_prerequisites() if self.stop_stage > 3 else []:
            directory = Path(self.directory(recipe))
            write_text(directory / "config.yaml", yaml.safe_dump(self.settings_of(recipe), allow_unicode=True))

    def synthesised(
        self, text: str, voice: str, ranges: Mapping[str, tuple[int, int | None]], split: Config | None = None
    ) -> str:
        """Name a corpus in which a voice reads part of each split of a text corpus.

        A voice is a file under hts-voices or a path; or "default", Open JTalk's own. "@-5" lowers it by 5 semitones.
        """
        name, _, shift = voice.partition("@")
        path = None if name == "default" else Path(name)
        if path and not path.is_file() and not (path := min(self._folder("hts-voices").rglob(path.name), default=None)):
            raise InritsuError("missing_file", f"no HTS voice {name}, here or under hts-voices. Check the name.")
        speaker = re.sub(r"[^\w.-]", "_", Path(name).stem + shift)
        spec = {
            "source": asdict(self.corpus(text)),
            "voice": path and os.path.abspath(path),
            "voice_stamp": path and file_stamp(path),
            "half_tones": float(shift or 0),
            "speaker": speaker,
            "split": {**(split or self.config["split"]), "seed": self.config["seed"]},
            "ranges": dict(ranges),
        }
        corpus = f"{text}.{speaker}.{digest(spec['ranges'], *filter(None, [split]))[:4]}"
        self.syntheses[corpus] = spec
        self._corpora[corpus] = Corpus("own", f"data/{corpus}/voice-{self.key(spec)}", True, "")
        return corpus

    def _builds_on(self, recipe: str) -> tuple[str, ...]:
        return () if recipe == "gop" and self.config["gop"]["detector"] else RECIPES[recipe].builds_on

    def _locate(self, name: str) -> Corpus:
        if own := self.config["own_corpora"].get(name):
            root = os.path.abspath(os.path.expanduser(own["path"]))
            # A table may name audio anywhere, so the files are found by reading it.
            items = with_alignments(read_corpus("own", Path(root)), own.get("alignments"))
            sources = [item.audio for item in items if isinstance(item, Utterance)]
            if hidden := next((own for own in sources if is_command(own) and not is_traceable(own)), None):
                unseen = f"what a command such as '{hidden[:60]}' reads is unknown, so a change of it goes unseen"
                left_out(Path(root), f"{unseen}. After one, use --stage 1.")
            stamps = list(map(source_stamp, sources))
            if not any(isinstance(item, Utterance) and item.audio for item in items):
                self._text_only.add(name)
            records = [item.to_json() if isinstance(item, Utterance) else asdict(item) for item in items]
            return Corpus("own", root, own.get("synthetic", False), digest(records, stamps))
        if name in DEMO_CORPORA:
            return Corpus("own", f"data/{name}/audio-{self.key()}", True, "")
        if name in DEMO_TEXTS:
            return Corpus("demo_text", name, True, self.key())
        readable = [known for known, corpus in OPEN_CORPORA.items() if corpus.reader]
        if name not in readable:
            raise InritsuError(
                "bad_config", f"'{name}' is not a corpus. {suggestion(name, [*self.config['own_corpora'], *readable])}"
            )
        trees = [tree_stamp(self._folder(part)) for part in (name, *OPEN_CORPORA[name].needs)]
        return Corpus(OPEN_CORPORA[name].reader, str(self._folder(name)), False, "".join(trees))

    def _folder(self, name: str) -> Path:
        corpora = self.config["corpora"] or "corpora"
        folder = Path(os.path.expanduser(corpora), OPEN_CORPORA[name].folder)
        if not folder.is_dir():
            raise InritsuError(
                "missing_corpus",
                f"{name}: no folder {folder}. Run `inritsu fetch {name} --corpora {shlex.quote(corpora)}`.",
            )
        return Path(os.path.abspath(folder))


def without_retired(overrides: Mapping[str, Any]) -> tuple[Config, str]:
    """The settings that still have a use, and a notice of the others, if there are any."""
    config, found = merged(overrides), []
    for key in _RETIRED_KEYS:
        *sections, name = key.split(".")
        with suppress(KeyError, TypeError):
            del reduce(operator.getitem, sections, config)[name]
            found.append(key)
    return config, f"notice: these settings no longer have a use: {', '.join(found)}. See conf/." if found else ""


def _resolve(overrides: Mapping[str, Any]) -> Config:
    conf = ROOT / "conf"
    defaults = merged(*(read_yaml(conf / f"{name}.yaml") for name in ("common", *RECIPES)))
    if not overrides.get("corpora"):
        if overrides.get("own_corpora"):
            # Own data stands alone: neither missing open corpora nor synthetic speech join it unasked.
            defaults = merged(defaults, {name: {role: [] for role in r.roles} for name, r in RECIPES.items()})
            defaults = merged(defaults, read_yaml(conf / "own.yaml"))
        else:
            defaults = merged(defaults, read_yaml(conf / "demo.yaml"))
    config = merged(defaults, overrides)
    check(config, conf / "schemas", list(RECIPES))
    return config
