"""Stage 6: the trained network as an int8 ONNX file."""

from __future__ import annotations

from dataclasses import dataclass

from ...utils.english.acoustic.model import Description
from ...utils.formats.arrays import read_arrays
from ...utils.hub import Pretrained
from ...utils.phones.network import Network, NetworkSettings, export
from ...utils.workflow.job import Job
from .download import encoder_folder
from .train import WEIGHTS_KIND


@dataclass(frozen=True)
class Settings:
    encoder: Pretrained
    network: NetworkSettings


def main(job: Job) -> None:
    settings = job.settings(Settings)
    header, weights = read_arrays(job.input("weights"), WEIGHTS_KIND)
    network = Network(encoder_folder(settings.encoder), settings.network)
    network.load_tuned(weights)
    export(network, Description(str(settings.encoder), tuple(header["speakers"])), job.output("model"))
