"""Connectionist temporal classification, with each label held to a window of frames."""

from __future__ import annotations

import numba
import numpy as np

# A label that any class but the blank matches.
ANY = -1


def ctc_targets(probabilities: np.ndarray, labels: np.ndarray, windows: np.ndarray) -> tuple[float, np.ndarray]:
    """The labels' log probability, and each frame's expected class over all their paths.

    `probabilities` has shape (frames, classes) with the blank last, and `windows` holds each label's [first, stop).
    The gradient of the loss by the logits is `probabilities` less the second answer; so where no path fits, and the
    first is -inf, the second is `probabilities`.
    """
    if len(labels) != len(windows):
        raise ValueError(f"{len(labels)} labels have {len(windows)} windows")
    shares = np.maximum(probabilities.astype(np.float64), 1e-30)
    return _targets(shares, np.asarray(labels, np.int64), np.asarray(windows, np.int64).reshape(-1, 2))


@numba.njit(cache=True)
def _targets(shares: np.ndarray, labels: np.ndarray, windows: np.ndarray) -> tuple[float, np.ndarray]:
    frames, count = len(shares), 2 * len(labels) + 1
    # Even states are blanks. A state's column is two further right, so that its neighbours always exist.
    emitted, leaps = np.zeros((frames, count + 4)), np.zeros(count + 4)
    sounded = shares[:, :-1].sum(axis=1)
    for state in range(0, count, 2):
        emitted[:, state + 2] = shares[:, -1]
    for k, label in enumerate(labels):
        for t in range(max(windows[k, 0], 0), min(windows[k, 1], frames)):
            emitted[t, 2 * k + 3] = sounded[t] if label == ANY else shares[t, label]
        leaps[2 * k + 3] = k > 0 and (label == ANY or label != labels[k - 1])
    forward, total = np.zeros((frames + 1, count + 4)), 0.0
    forward[0, 2], leaps[3] = 1.0, 0.0
    for t in range(frames):
        before, now = forward[t], forward[t + 1]
        for s in range(2, count + 2):
            now[s] = (before[s] + before[s - 1] + leaps[s] * before[s - 2]) * emitted[t, s]
        scale = now.sum()
        if scale <= 0:
            return -np.inf, shares
        now /= scale
        total += np.log(scale)
    backward, targets = np.zeros(count + 4), np.zeros_like(shares)
    backward[max(count, 2) : count + 2] = 1.0
    ending = (forward[frames] * backward).sum()
    for t in range(frames - 1, -1, -1):
        occupancy = forward[t + 1] * backward
        if occupancy.sum() <= 0:
            return -np.inf, shares
        occupancy /= occupancy.sum()
        targets[t, -1] = occupancy[2::2].sum()
        for k, label in enumerate(labels):
            if label != ANY:
                targets[t, label] += occupancy[2 * k + 3]
            elif occupancy[2 * k + 3] > 0:
                targets[t, :-1] += occupancy[2 * k + 3] * shares[t, :-1] / sounded[t]
        weighted = backward * emitted[t]
        for s in range(2, count + 2):
            backward[s] = weighted[s] + weighted[s + 1] + leaps[s + 2] * weighted[s + 2]
        backward /= backward.sum()
    return total + np.log(ending), targets
