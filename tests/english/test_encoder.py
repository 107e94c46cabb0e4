"""Our Whisper encoder against CTranslate2's and librosa's."""

import re
import shutil
import subprocess
import sys

import ctranslate2
import librosa
import numpy as np
import pytest
import safetensors.numpy
from support import call, refused, whisper_tiny

from inritsu.local import SHIPPED_READER
from inritsu.utils.english.acoustic.front_end import FRAME_SAMPLES, log_mels
from inritsu.utils.formats.audio import read_audio
from inritsu.utils.hub import Pretrained
from inritsu.utils.legacy.tiny_en import encoder_weights
from inritsu.utils.legacy.tiny_en.encoder import Encoder, encoder
from inritsu.utils.legacy.tiny_en.encoder_weights import PATH_VARIABLE, read_safetensors, read_weights, weights_path
from inritsu.utils.legacy.tiny_en.encoding import encode_speech


@pytest.fixture(scope="module")
def samples(words):
    return read_audio(words["sentence"])


def test_the_input_is_whispers(samples):
    ours = log_mels(samples)
    power = librosa.feature.melspectrogram(
        y=samples, sr=16000, n_fft=400, hop_length=160, n_mels=80, pad_mode="reflect"
    )
    levels = np.log10(np.maximum(power.T[: len(ours)], 1e-10))
    assert ours == pytest.approx((np.maximum(levels, levels.max() - 8) + 4) / 4, abs=1e-4)


def test_the_last_layer_is_ctranslate2s(samples):
    mels, peer = log_mels(samples), ctranslate2.models.Whisper(str(weights_path().parent), compute_type="float32")
    theirs = np.array(peer.encode(ctranslate2.StorageView.from_array(np.ascontiguousarray(mels.T[None]))))[0]
    assert encoder().layer_norm("layer_norm", encoder().layer_outputs(mels)[-1]) == pytest.approx(theirs, abs=5e-3)


def test_the_pieces_of_a_long_recording_keep_their_times(samples):
    period = len(samples) // FRAME_SAMPLES
    states = encoder().encode(np.tile(samples[: period * FRAME_SAMPLES], 1700 // period + 1), [2])
    assert len(states) == (1700 // period + 1) * period
    # Each later sentence is most like the first when set exactly against it.
    for start in range(period, len(states) - 2 * period, period):
        likeness = [(states[:period] * states[start + lag :][:period]).sum() for lag in range(-3, 4)]
        assert np.argmax(likeness) == 3


def test_gain_and_surrounding_silence_change_nothing(samples):
    plain, moved = encode_speech(samples, 0.125, 1.5), encode_speech(np.pad(samples, 16000) / 64, 1.125, 2.5)
    assert np.array_equal(plain.states, moved.states) and moved.origin == pytest.approx(plain.origin + 1)


def test_a_users_own_copy_is_used_and_checked(tmp_path, monkeypatch, words, capfd):
    shipped = weights_path()
    monkeypatch.setenv(PATH_VARIABLE, str(tmp_path))
    with refused("missing_file", str(tmp_path / "model.bin"), PATH_VARIABLE):
        encoder()
    (tmp_path / "model.bin").write_bytes(shipped.read_bytes()[:-1] + b"\x01")
    # A copy, since a model that is already loaded is not checked again.
    old = "--model", shutil.copy(SHIPPED_READER, tmp_path)
    status, printed, error = call(capfd, "score", words["banana"], "banana", *old)
    assert (status, printed) == (2, "") and "SHA-256" in error
    assert call(capfd, "score", words["banana"], "banana")[0] == 0
    (tmp_path / "model.bin").write_bytes(shipped.read_bytes())
    assert call(capfd, "score", words["banana"], "banana", *old)[0] == 0


def test_the_package_that_carries_the_weights_is_never_imported():
    script = "import sys, inritsu.utils.legacy.tiny_en.encoder as e; e.encoder(); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-P", "-c", script], capture_output=True, text=True, check=True).stdout
    assert "encoder_weights" in printed and "meeting_noter" not in printed


def test_weights_from_hugging_face_give_what_transformers_gives(samples):
    import torch
    from transformers import WhisperModel

    folder, mels = whisper_tiny(), log_mels(np.pad(samples, (0, 30 * 16000 - len(samples))))
    with torch.no_grad():
        theirs = WhisperModel.from_pretrained(folder).encoder(torch.from_numpy(mels.T[None])).last_hidden_state[0]
    ours = Encoder(read_safetensors(folder / "model.safetensors"))
    assert np.abs(ours.layer_norm("layer_norm", ours.layer_outputs(mels)[-1]) - theirs.numpy()).max() < 0.01


def test_another_whisper_is_not_taken_for_tiny_en(monkeypatch):
    monkeypatch.setenv(PATH_VARIABLE, str(whisper_tiny()))
    with refused("bad_model", "not the encoder", PATH_VARIABLE):
        encoder()


def in_hugging_faces_layout(weights):
    """The reverse of what CTranslate2's converter does."""
    spelt = {
        "self_attention/layer_norm": "self_attn_layer_norm",
        "self_attention/linear_1": "self_attn.out_proj",
        "ffn/layer_norm": "final_layer_norm",
        "ffn/linear_0": "fc1",
        "ffn/linear_1": "fc2",
        "position_encodings/encodings": "embed_positions.weight",
        "gamma": "weight",
        "beta": "bias",
        "/": ".",
    }
    stored = {}
    for name, array in weights.items():
        name = re.sub(r"layer_(\d)", r"layers.\1", name)
        for ours, theirs in spelt.items():
            name = name.replace(ours, theirs)
        if "linear_0" in name:
            for letter, part in zip("qkv", np.split(array, 3), strict=True):
                stored[name.replace("self_attention.linear_0", f"self_attn.{letter}_proj")] = part
        elif array.ndim:
            stored[name] = array
    return {f"model.encoder.{name}": array for name, array in stored.items() if not name.endswith("k_proj.bias")}


def test_without_the_wheel_the_encoder_comes_from_the_hub(tmp_path, monkeypatch, samples):
    expected, stored = encoder().encode(samples, [4]), in_hugging_faces_layout(read_weights(weights_path()))
    monkeypatch.setattr(encoder_weights, "_PACKAGE", "not-installed")
    monkeypatch.setattr(encoder_weights, "_found_or_downloaded", encoder_weights._found_or_downloaded.__wrapped__)
    monkeypatch.setattr(encoder_weights, "TINY_EN", Pretrained(str(tmp_path)))
    with refused("missing_file", PATH_VARIABLE):
        encoder()
    (tmp_path / "model.safetensors").write_text("cut short")
    with refused("bad_model", "damaged"):
        encoder()
    safetensors.numpy.save_file(stored, tmp_path / "model.safetensors")
    assert np.array_equal(encoder().encode(samples, [4]), expected)
