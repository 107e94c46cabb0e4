"""Adapting the acoustic model to a corpus without labels, where that can be shown to help."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InritsuError
from ..mora.examples import TrainingExample, balanced, varied_copies
from ..mora.training import NetworkSettings, samples_of
from .acoustic_model import NetworkModel, Speech
from .examples import model_labelled
from .labeller import Labeller

LEAST_PHRASES = 150

_CONFIDENT, _FOLDS = 0.8, 3
# At most so many recordings are learnt from, and about so many morae are made of them.
_MOST_RECORDINGS, _MORAE = 600, 30000
_TRAINING = NetworkSettings(dropout=0.15, epochs=2, learning_rate=0.001)
# The gain must be this many of its standard errors. Types from this one on are counted together.
_LEAST_GAIN, _LAST_TYPE = 2.0, 4


def adapted_labellers(labeller: Labeller, corpus: Sequence[Speech]) -> list[Labeller]:
    """The labeller to use on each recording. None has learnt from that recording, or it would only repeat itself.

    The text's certain phrases are the labels, since the audio's own would teach it its mistakes. Raises unless the
    adapted models hear those phrases clearly better in the recordings that they did not learn from.
    """
    model, text_only = labeller.acoustic, replace(labeller, acoustic=None)
    if not isinstance(model, NetworkModel):
        raise InritsuError("bad_model", "a model of format 1 is used as it is. Train it again to adapt it.")
    examples = [model_labelled(text_only.label(s.alignment.sentence, s), s, _CONFIDENT) for s in corpus]
    if (sure := sum(len(_certain(example)) for example in examples)) < LEAST_PHRASES:
        raise InritsuError(
            "too_little_data",
            f"adapting needs {LEAST_PHRASES} confident phrases, and these recordings give {sure}. Add more; "
            "about 60 sentences are enough.",
        )
    models = [
        _trained(model, [x for k, x in enumerate(examples) if k % _FOLDS != fold], fold) for fold in range(_FOLDS)
    ]
    gain, error = _gain(model, [models[k % _FOLDS] for k in range(len(corpus))], corpus, examples)
    if gain <= _LEAST_GAIN * error:
        raise InritsuError(
            "no_gain",
            f"on the phrases that the text is sure of, adapting changes the accuracy by {100 * gain:+.1f} ± "
            f"{100 * _LEAST_GAIN * error:.1f} points. The model is used as it is.",
        )
    return [replace(labeller, acoustic=models[k % _FOLDS]) for k in range(len(corpus))]


def _certain(example: TrainingExample) -> dict[int, int]:
    """The type of each phrase, by its number, that leaves no doubt."""
    pairs = enumerate(zip(example.types, example.weights, strict=True))
    return {k: int(types.argmax()) for k, (types, weight) in pairs if weight and types.max() >= _CONFIDENT}


def _trained(model: NetworkModel, examples: Sequence[TrainingExample], seed: int) -> NetworkModel:
    from ..mora.torch_network import train_member

    rng = np.random.default_rng(seed)
    chosen = [replace(examples[k], boundaries={}) for k in rng.permutation(len(examples))[:_MOST_RECORDINGS]]
    words, sentences = ([x for x in chosen if (len(x.edges) == 2) == alone] for alone in (True, False))
    chosen = balanced(words) + sentences
    copies = min(_MORAE // sum(example.edges[-1] for example in chosen), 8)
    _, samples = samples_of([*chosen, *varied_copies(chosen, copies, rng)], rng, model.network.names)
    members = tuple(train_member(samples, _TRAINING, seed, member) for member in model.network.members)
    return replace(model, network=replace(model.network, members=members))


def _gain(
    model: NetworkModel, adapted: Sequence[NetworkModel], corpus: Sequence[Speech], examples: Sequence[TrainingExample]
) -> tuple[float, float]:
    """The change in accuracy, and its standard error. It is balanced over types, so that merely learning which type
    is commonest gains nothing.
    """
    kinds, changes = [], []
    for own, speech, example in zip(adapted, corpus, examples, strict=True):
        before, after = model.hear(speech, example.edges), own.hear(speech, example.edges)
        for k, accent in _certain(example).items():
            kinds.append(min(accent, _LAST_TYPE))
            changes.append(int(after[k].posterior.argmax() == accent) - int(before[k].posterior.argmax() == accent))
    counts = Counter(kinds)
    weighted = np.array(changes) / [len(counts) * counts[kind] for kind in kinds]
    return float(weighted.sum()), float(np.sqrt((weighted**2).sum()))
