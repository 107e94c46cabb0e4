"""Training and export, on a Whisper of random weights that needs no download."""

import numpy as np
import onnx
import pytest
import torch
import transformers
from support import refused, said

from inritsu.utils.dsp.augment import Augmentation, Surroundings
from inritsu.utils.english.acoustic.front_end import log_mels, speech_cut
from inritsu.utils.english.acoustic.model import METADATA_KEY, AcousticModel, Description
from inritsu.utils.english.acoustic.posteriors import BLANK, CTC_OUTPUTS
from inritsu.utils.phones.batches import Batch, Batcher, Source, Variation
from inritsu.utils.phones.clips import Clip
from inritsu.utils.phones.network import Network, NetworkSettings, Trainer, export, losses
from inritsu.utils.phones.training import Checkpoint, Schedule, train

SETTINGS = NetworkSettings(frozen_layers=1, width=16, blocks=1, head_rate=0.01)
SPEECH = said("B AH0 N AE1 N AH0")


@pytest.fixture(scope="module")
def whisper(tmp_path_factory):
    torch.manual_seed(0)
    sizes = {"d_model": 32, "encoder_layers": 2, "decoder_layers": 1, "encoder_ffn_dim": 32, "decoder_ffn_dim": 8}
    config = transformers.WhisperConfig(**sizes, encoder_attention_heads=2, decoder_attention_heads=2, init_std=0.1)
    transformers.WhisperModel(config).save_pretrained(folder := tmp_path_factory.mktemp("whisper"))
    return folder


def test_the_states_are_those_of_transformers_own_encoder(whisper):
    mels, network = torch.randn(1, 3000, 80), Network(whisper, SETTINGS).eval()
    theirs = transformers.WhisperModel.from_pretrained(whisper).encoder(mels.transpose(1, 2)).last_hidden_state
    # A new model's last layer norm only standardises.
    assert torch.allclose(network(mels)[1][-1], theirs, atol=1e-4)


def test_the_ctc_loss_and_its_gradient_are_pytorchs_where_no_window_binds():
    logits = torch.randn(2, 30, CTC_OUTPUTS.stop, generator=torch.Generator().manual_seed(0), requires_grad=True)
    labels = [np.array([3, 3, 7, 1]), np.array([5, 2])]
    _, ours = losses(
        logits, Batch(None, np.zeros((2, 30), int), labels, [np.tile([0, 30], (len(x), 1)) for x in labels])
    )
    logs = logits[..., CTC_OUTPUTS].log_softmax(-1).transpose(0, 1)
    theirs = (
        torch.nn.functional.ctc_loss(logs, torch.tensor(np.concatenate(labels)), [30, 30], [4, 2], BLANK, "sum") / 60
    )
    assert ours.item() == pytest.approx(theirs.item(), rel=1e-4)
    assert torch.allclose(*(torch.autograd.grad(loss, logits)[0] for loss in (ours, theirs)), atol=1e-5)


class Killed(Exception):
    pass


def trained(whisper, checkpoint, steps=None):
    edges = np.linspace(2000, len(SPEECH) - 4000, 7).astype(int)
    clip = Clip("a", SPEECH, np.arange(6), np.column_stack([edges[:-1], edges[1:]]), np.zeros(6, int))
    batcher = Batcher([Source([clip])], Surroundings(), Variation(), Augmentation(codec=0), 80, 0)
    trainer, taken = Trainer(whisper, SETTINGS, 0, 1), []
    step = trainer.step

    def counted(*arguments):
        if len(taken) == steps:
            raise Killed
        taken.append(1)
        return step(*arguments)

    trainer.step = counted
    curve = train(
        trainer, batcher, [], Schedule(hours=100 / 3600, batch_seconds=1, checkpoint_seconds=0), checkpoint, 1
    )
    return trainer.network.tuned(), curve, len(taken)


def test_a_killed_training_resumes_to_the_result_of_an_unbroken_one(whisper, tmp_path):
    weights, curve, steps = trained(whisper, Checkpoint(tmp_path / "whole.npz", "a"))
    assert curve[-1].train_ctc < curve[0].train_ctc / 2
    assert not any(name.startswith("encoder.layers.0") for name in weights) and "encoder.layers.1.fc1.weight" in weights
    with pytest.raises(Killed):
        trained(whisper, broken := Checkpoint(tmp_path / "broken.npz", "a"), steps * 2 // 3)
    resumed, resumed_curve, resumed_steps = trained(whisper, broken)
    assert resumed_steps < 0.6 * steps and resumed_curve == curve
    assert all(np.array_equal(resumed[name], weights[name]) for name in weights)
    assert trained(whisper, broken._replace(key="other settings"))[2] == steps
    broken.path.write_bytes(b"PK")
    assert trained(whisper, broken)[2] == steps


@pytest.fixture(scope="module")
def network_and_file(whisper, tmp_path_factory):
    network, path = Network(whisper, SETTINGS), tmp_path_factory.mktemp("model") / "phones.onnx"
    export(network, Description("random", ("mine/a",)), path)
    return network.eval(), path


@pytest.mark.parametrize("times", [1, 7])
def test_the_int8_file_gives_what_pytorch_gives_at_any_length(network_and_file, times):
    network, path = network_and_file
    samples = np.tile(SPEECH, times)
    heard = AcousticModel(path).hear(samples, 0.1, len(samples) / 16000)
    logits, states = network(torch.from_numpy(log_mels(speech_cut(samples, 0.1, len(samples) / 16000))[None]))
    for ours, theirs in ((heard.posteriors.logits, logits[0]), (heard.states, torch.stack(states, 2)[0])):
        assert ours.shape == theirs.shape and (ours - theirs.detach().numpy()).std() < 0.06 * theirs.std()


@pytest.mark.parametrize(
    "old, new, status",
    [
        ('"format_version": 3', '"format_version": 4', "newer_format"),
        ("log_mels", "mfcc", "bad_model"),
        ("{", "", "bad_model"),
    ],
)
def test_a_file_of_another_kind_is_refused(network_and_file, tmp_path, old, new, status):
    graph = onnx.load(network_and_file[1])
    onnx.helper.set_model_props(graph, {METADATA_KEY: graph.metadata_props[0].value.replace(old, new)})
    onnx.save(graph, tmp_path / "other.onnx")
    with refused(status, "other.onnx"):
        AcousticModel(tmp_path / "other.onnx")


def test_a_damaged_or_missing_file_is_refused(network_and_file, tmp_path):
    with refused("missing_file", "cut.onnx"):
        AcousticModel(tmp_path / "cut.onnx")
    (tmp_path / "cut.onnx").write_bytes(network_and_file[1].read_bytes()[:5000])
    with refused("bad_model", "cut.onnx", "damaged"):
        AcousticModel(tmp_path / "cut.onnx")


def test_a_folder_with_another_model_is_refused(tmp_path):
    sizes = {
        "hidden_size": 8,
        "num_hidden_layers": 1,
        "num_attention_heads": 1,
        "intermediate_size": 8,
        "vocab_size": 8,
    }
    transformers.BertModel(transformers.BertConfig(**sizes)).save_pretrained(tmp_path)
    with refused("bad_model", str(tmp_path), "phones.encoder"):
        Network(tmp_path, SETTINGS)
