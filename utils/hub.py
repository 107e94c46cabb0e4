"""Pretrained files, from Hugging Face by name and revision, or from a folder that the user gives."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from .errors import InritsuError, require


@dataclass(frozen=True)
class Pretrained:
    # A folder, or else a repository's name.
    name: str
    revision: str | None = None

    @classmethod
    def parse(cls, written: str) -> Pretrained:
        """A folder, NAME, or NAME@REVISION."""
        name, _, revision = written.partition("@")
        return cls(written) if cls(written).folder else cls(name, revision or None)

    @property
    def folder(self) -> Path | None:
        path = Path(os.path.expanduser(self.name))
        return path if path.is_dir() else None

    def __str__(self) -> str:
        return self.folder.absolute().name if self.folder else "@".join(filter(None, [self.name, self.revision]))

    def file(self, filename: str, setting: str) -> Path:
        """A download is kept in Hugging Face's cache. `setting` is what a user would change if this fails."""
        if self.folder:
            if not (path := self.folder / filename).is_file():
                raise InritsuError("missing_file", f"{self.folder}: no {filename} in it. Check {setting}.")
            return path
        hub = require("huggingface_hub")
        try:
            return Path(hub.hf_hub_download(self.name, filename, revision=self.revision))
        # Besides its own errors, the hub passes on those of whichever HTTP library it uses.
        except Exception as error:
            raise InritsuError(
                "download_failed",
                f"cannot get {filename} of {self} from huggingface.co, and there is no folder of that name: "
                f"{_cause(error)}. Check the network and {setting}, which may also name a folder that holds the file.",
            ) from None


def _cause(error: BaseException) -> str:
    """The hub reports most failures as a file that is not in its cache, and chains the real one."""
    error = error.__cause__ or error
    return " ".join(f"{type(error).__name__}: {error}".split())[:300].rstrip(".: ")
