"""English speech to words, by Whisper in PyTorch. Only a call with no text loads this."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
import transformers
from scipy.ndimage import uniform_filter1d

from ..errors import InritsuError
from ..formats.audio import RATE
from ..learn.torch_parts import best_device
from .inventions import is_invented, length_before_loop
from .transcript import HeardWord

_WINDOW, _LEAST_PIECE = 30 * RATE, 18 * RATE
# Whisper's own probability that a window is English. A strong accent lowers it.
_LEAST_ENGLISH = 0.005
# Fast speech has half as many, so more is a loop.
_MOST_TOKENS_A_SECOND, _SPARE_TOKENS = 10, 8


class Recogniser:
    def __init__(self, folder: Path, threads: int) -> None:
        torch.set_num_threads(threads)
        transformers.logging.set_verbosity_error()
        transformers.logging.disable_progress_bar()
        try:
            processor = transformers.WhisperProcessor.from_pretrained(folder)
            model = transformers.WhisperForConditionalGeneration.from_pretrained(folder, dtype=torch.float32)
        # The library's errors have no common class.
        except Exception as error:
            cause = " ".join(str(error).split())[:120]
            raise InritsuError("bad_model", f"{folder}: not a Whisper model ({cause}). Check --recogniser.") from None
        self._features, self._tokenizer = processor.feature_extractor, processor.tokenizer
        self._model = model.to(best_device()).eval()  # type: ignore[arg-type]
        config, number = model.generation_config, self._tokenizer.convert_tokens_to_ids
        task = ["<|en|>", "<|transcribe|>"] if getattr(config, "is_multilingual", True) else []
        self._prompt = number(["<|startoftranscript|>", *task, "<|notimestamps|>"])
        self._end, self._no_speech = number("<|endoftext|>"), self._prompt[-1] - 1
        # Brackets, notes and the like, with which it would describe a sound.
        described = [token for token in config.suppress_tokens or () if token < self._end]
        # Without digits it writes a number as it was said.
        digits = [own for token, own in self._tokenizer.get_vocab().items() if re.search("[0-9%$]", token)]
        self._banned = [*described, *(token for token in digits if token < self._end)]

    def transcribe(self, samples: np.ndarray) -> list[HeardWord]:
        """None at all for what is not speech."""
        return [word for piece in _pieces(samples / max(np.abs(samples).max(), 1e-9)) for word in self._words(piece)]

    def _words(self, samples: np.ndarray) -> list[HeardWord]:
        words: list[list[tuple[int, float]]] = []
        tokens, no_speech = self._tokens(samples)
        for token, probability in tokens:
            if not words or self._tokenizer.decode([token]).startswith(" "):
                words.append([])
            # The choice between a comma and a full stop is no doubt about the word.
            words[-1].append((token, probability if re.search(r"\w", self._tokenizer.decode([token])) else 1.0))
        heard = (
            HeardWord(self._tokenizer.decode([token for token, _ in own]).strip(), math.prod(p for _, p in own))
            for own in words
        )
        spelt = [word for word in heard if re.search("[A-Za-z0-9]", word.written)]
        return [] if is_invented(no_speech, [word.probability for word in spelt]) else spelt

    @torch.inference_mode()
    def _tokens(self, samples: np.ndarray) -> tuple[list[tuple[int, float]], float]:
        """The likeliest at each step, with its probability; and the probability that there is no speech."""
        device = self._model.device
        features = self._features(samples, sampling_rate=RATE, return_tensors="pt").input_features.to(device)
        encoded, cache, given = self._model.get_encoder()(features), None, self._prompt
        found, no_speech = list[tuple[int, float]](), 0.0
        for _ in range(round(_MOST_TOKENS_A_SECOND * len(samples) / RATE) + _SPARE_TOKENS):
            inputs = torch.tensor([given], device=device)
            step = self._model(encoder_outputs=encoded, decoder_input_ids=inputs, cache=cache, use_cache=True)
            if cache is None:
                # The first token is a language, or says that there is no speech.
                first = step.logits[0, 0].softmax(0)
                no_speech = float(first[self._no_speech])
                if len(self._prompt) > 2 and first[self._prompt[1]] < _LEAST_ENGLISH:
                    break
            scores = step.logits[0, -1, : self._end + 1]
            scores[self._banned] = -math.inf
            if (token := int(scores.argmax())) == self._end:
                return found, no_speech
            found.append((token, self._whatever_its_case(scores.softmax(0))))
            cache, given = step.cache, [token]
        return found[: length_before_loop([token for token, _ in found])], no_speech

    def _whatever_its_case(self, probabilities: torch.Tensor) -> float:
        """Nor are capitals, or a mark before the word, a doubt about it."""
        likeliest = probabilities.topk(8)
        spelt = [self._tokenizer.decode([own]).lower() for own in likeliest.indices.tolist()]
        pairs = list(zip(spelt, likeliest.values.tolist(), strict=True))
        marks = sum(p for own, p in pairs if own.strip() in tuple(",.?!"))
        return min(sum(p for own, p in pairs if own == spelt[0]) / max(1 - marks, 1e-6), 1.0)


def _pieces(samples: np.ndarray) -> Iterator[np.ndarray]:
    """Whisper hears 30 s at a time, so a longer recording is cut where it is quietest."""
    while len(samples) > _WINDOW:
        cut = _LEAST_PIECE + int(uniform_filter1d(samples[:_WINDOW] ** 2, RATE // 4)[_LEAST_PIECE:].argmin())
        yield samples[:cut]
        samples = samples[cut:]
    yield samples
