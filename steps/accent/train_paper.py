"""Stage 4: the paper's CRFs and HSMMs and the conventional systems, all on the same labelled recordings."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...utils.accent.language_model import Labelled
from ...utils.accent.paper import conventional
from ...utils.accent.paper.acoustic import AcousticSettings, train_acoustic
from ...utils.accent.paper.crfs import train_crfs
from ...utils.accent.paper.system import PaperSystem
from ...utils.japanese.phrases import phrase_edges
from ...utils.japanese.recording import heard
from ...utils.learn.crf import CrfSettings
from ...utils.workflow.config import Config
from ...utils.workflow.job import Job
from .corpora import read_speech, read_spoken


@dataclass(frozen=True)
class Settings:
    crf: CrfSettings
    acoustic: AcousticSettings
    clusters: int
    questions: Config


def main(job: Job) -> None:
    settings, recordings = job.settings(Settings), read_speech(job, "train")
    labelled, contours, gaps, boundaries = {}, [], [], []
    for r, sentence, timing, tracks in heard(recordings):
        labelled[r.id], edges = Labelled(sentence, r.phrases or []), phrase_edges(r.phrases or [])
        contours.append(conventional.five_points(tracks, timing, edges))
        inner = [edge for edge in sentence.edges[1:-1] if edge not in timing.pauses]
        gaps.append(conventional.three_points(tracks, timing, inner))
        boundaries += [edge in edges for edge in inner]
    crf, centres = (
        settings.crf,
        conventional.cluster_contours(np.vstack(contours), settings.clusters, job.seed),
    )
    data, extras = list(labelled.values()), [conventional.contour_features(points, centres) for points in contours]
    texts = train_crfs(data, crf), train_crfs(data, crf, extras)
    gaussians = conventional.GapGaussians.fit(np.vstack(gaps), np.array(boundaries))
    spoken = list(read_spoken(job, recordings).values())
    acoustic = train_acoustic(spoken, settings.questions, settings.acoustic)
    PaperSystem(texts[0], *acoustic, texts[1], centres, gaussians).save(job.output("model"))
