"""`inritsu.fetch`."""

from __future__ import annotations

import logging
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import NotRequired, TypedDict

from ...local import ROOT
from ...local.corpora import OPEN_CORPORA
from ...utils.errors import InritsuError
from ...utils.workflow.config import read_yaml, suggestion
from ...utils.workflow.download import check_out, download, unpack
from .common import PathLike, Result


class _Repository(TypedDict):
    url: str
    commit: str
    paths: NotRequired[list[str]]
    folder: NotRequired[str]


class _Source(TypedDict):
    """An entry of conf/sources.yaml."""

    licence: str
    expects: str
    git: NotRequired[_Repository]
    # Each URL's SHA-256.
    archives: NotRequired[dict[str, str]]
    folder: NotRequired[str]
    page: NotRequired[str]


@dataclass(frozen=True, kw_only=True)
class FetchResult(Result):
    path: str
    licence: str


def fetch(corpus: str, corpora: PathLike = "corpora", *, sources: PathLike | None = None) -> FetchResult:
    """Get an open corpus, and those that its reader needs, into the folder `corpora`.

    `sources` is a file like conf/sources.yaml, whose entries replace ours: for a mirror.
    """
    if corpus not in OPEN_CORPORA:
        raise InritsuError("bad_call", f"'{corpus}' is not an open corpus. {suggestion(corpus, OPEN_CORPORA)}")
    known = read_yaml(ROOT / "conf" / "sources.yaml") | (read_yaml(Path(sources)) if sources else {})
    for name in (*OPEN_CORPORA[corpus].needs, corpus):
        logging.getLogger("inritsu").warning("%s. Licence: %s", name, known[name]["licence"])
        _get(name, known[name], Path(corpora, OPEN_CORPORA[name].folder))
    return FetchResult(
        id=corpus, path=str(Path(corpora, OPEN_CORPORA[corpus].folder)), licence=known[corpus]["licence"]
    )


def _get(name: str, source: _Source, target: Path) -> None:
    if (target / source["expects"]).exists():
        return
    git = source.get("git")
    origin = source.get("page") or (
        f"{git['url']} at commit {git['commit']}" if git else " and ".join(source["archives"])
    )
    by_hand = f"Get it from {origin}, and put it so that {target / source['expects']} exists."
    if not (git or "archives" in source):
        raise InritsuError("manual_download", f"{name} cannot be fetched for you. {by_hand}")
    if target.exists() and any(target.iterdir()):
        raise InritsuError(
            "bad_call", f"{target} is there, but lacks {source['expects']}. Move it away, and fetch again."
        )
    # The corpus appears under its name only when it is whole.
    partial = target.with_name(f".{target.name}.partial")
    content = partial / "content"
    content.mkdir(parents=True, exist_ok=True)
    try:
        if git:
            check_out(git["url"], git["commit"], git.get("paths") or [git.get("folder", ".")], content)
        for url, sha256 in source.get("archives", {}).items():
            download(url, partial / sha256, sha256)
            unpack(partial / sha256, content)
        folder = content / (git or source).get("folder", "")
        if not (folder / source["expects"]).exists():
            raise InritsuError("download_failed", f"the download lacks {source['expects']}.")
    except InritsuError as error:
        raise InritsuError(error.status, f"{name}: {error} Or do it by hand. {by_hand}") from None
    shutil.rmtree(content / ".git", ignore_errors=True)
    folder.replace(target)
    shutil.rmtree(partial)
