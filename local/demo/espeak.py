"""English speech from ARPAbet phones, through the espeak-ng library."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from ...utils.english.phones import Pronunciation, bare
from ...utils.errors import require
from ...utils.formats.audio import RATE, resample

_NAMES = dict(
    pair.split("=")
    for pair in (
        "AA=A: AE=a AH=V AH0=@ AO=O: AW=aU AY=aI EH=E ER=3: ER0=3 EY=eI IH=I IY=i: IY0=i OW=oU OY=OI UH=U UW=u: "
        "CH=tS DH=D HH=h JH=dZ NG=N SH=S TH=T Y=j ZH=Z"
    ).split()
)
# From espeak-ng's speak_lib.h.
_SYNCHRONOUS, _PHONEME_INPUT, _RATE, _PITCH = 2, 0x100, 1, 3
_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p)


class _Engine:
    def __init__(self) -> None:
        loader = require("espeakng_loader", "demo")
        self.library = ctypes.CDLL(loader.get_library_path())
        self.rate = self.library.espeak_Initialize(_SYNCHRONOUS, 0, loader.get_data_path().encode(), 0)
        self.library.espeak_ng_SetRandSeed(ctypes.c_long(1))
        self.blocks: list[np.ndarray] = []
        self._callback = _Callback(self._receive)
        self.library.espeak_SetSynthCallback(self._callback)

    def _receive(self, samples: Any, count: int, events: Any) -> int:
        if count:
            self.blocks.append(np.ctypeslib.as_array(samples, (count,)) / 32768)
        return 0


_engine = cache(_Engine)


def speak(words: Sequence[Pronunciation], voice: str = "en-us", speed: int = 150, pitch: int = 50) -> np.ndarray:
    """`speed` is in words a minute, and `pitch` from 0 to 100. An empty pronunciation is a pause."""
    engine = _engine()
    engine.library.espeak_SetVoiceByName(voice.encode())
    engine.library.espeak_SetParameter(_RATE, speed, 0)
    engine.library.espeak_SetParameter(_PITCH, pitch, 0)
    text = ("[[" + " ".join("|".join(map(_name, word)) or "_:_:" for word in words) + "]].").encode()
    engine.blocks = []
    engine.library.espeak_Synth(text, ctypes.c_size_t(len(text) + 1), 0, 0, 0, _PHONEME_INPUT, None, None)
    return np.pad(resample(np.concatenate(engine.blocks), engine.rate, RATE), RATE // 8)


def _name(phone: str) -> str:
    mark = {"1": "'", "2": ",", "0": "%"}.get(phone[-1], "")
    return mark + _NAMES.get(phone, _NAMES.get(bare(phone), phone.lower()))
