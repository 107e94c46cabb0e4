import itertools
from dataclasses import replace

import numpy as np
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st
from sklearn.linear_model import LogisticRegression
from support import refused, said_in_japanese, sung

from inritsu.steps.api.accent import prepare
from inritsu.steps.api.common import load_model
from inritsu.utils.accent.acoustic_model import Calibration
from inritsu.utils.accent.adaptation import adapted_labellers
from inritsu.utils.accent.calibration import CalibrationPhrase, fit_calibration
from inritsu.utils.accent.dictionary_phrases import varied_phrases, word_phrase
from inritsu.utils.accent.language_model import word_spans
from inritsu.utils.accent.model_file import load_labeller, save_labeller
from inritsu.utils.accent.probes import Homophones, probes
from inritsu.utils.accent.variants import type_marginals
from inritsu.utils.japanese.frontend import analyse_text
from inritsu.utils.learn.choice import softmax
from inritsu.utils.learn.ranker import Example, RankerSettings
from inritsu.utils.learn.ranker_network import train_ranker
from inritsu.utils.legacy.tdnn import Tdnn
from inritsu.utils.mora.inputs import phrase_inputs
from inritsu.utils.mora.intonation import reintoned
from inritsu.utils.mora.speakers import speaker_normalised
from inritsu.utils.mora.torch_network import contour_loss, train_member
from inritsu.utils.mora.training import NetworkSettings, Sample


@pytest.fixture(scope="module")
def labeller():
    return load_model("accent", None, load_labeller)


@pytest.fixture(scope="module")
def speech(labeller):
    return prepare(labeller, (said_in_japanese("^イノチヲ#マモ]ル$")[0], 16000), "命を守る", None).speech


def test_a_ranker_without_a_hidden_layer_is_logistic_regression():
    rng = np.random.default_rng(0)
    present = rng.random((4000, 4)) < 0.5
    right = rng.random(4000) < 1 / (1 + np.exp(present @ [-2.0, 1.0, -0.5, 1.5]))
    rows = [[f"{k}=" for k in np.flatnonzero(row)] for row in present]
    examples = [Example([[], row], [int(answer)]) for row, answer in zip(rows, right, strict=True)]
    ranker = train_ranker(examples, RankerSettings(width=0, epochs=20, learning_rate=0.1, dropout=0), 1, 0)
    peer = LogisticRegression(C=1e6, fit_intercept=False).fit(present, right)
    assert ranker.scores([[f"{k}="] for k in range(4)])[:, 0] == pytest.approx(peer.coef_[0], abs=0.05)


def test_the_hidden_layer_learns_a_conjunction_that_weights_cannot():
    rows = {(a, b): [f"a={a}", f"b={b}"] for a in (0, 1) for b in (0, 1)}
    examples = [Example([[], row], [a ^ b]) for (a, b), row in rows.items()] * 100
    ranker = train_ranker(examples, RankerSettings(dropout=0), 1, 0)
    assert (ranker.scores(list(rows.values()))[:, 0] > 0).tolist() == [False, True, True, False]


def test_each_source_gets_its_own_answer_and_the_first_head_their_mixture():
    examples = [Example([[], ["a="]], [head % 2], head=head) for head in (1, 1, 1, 2)] * 200
    ranker = train_ranker(examples, RankerSettings(dropout=0, learning_rate=0.2), 3, 0)
    without, with_it = ranker.scores([[], ["a="]])
    assert 1 / (1 + np.exp(without - with_it)) == pytest.approx([0.75, 1, 0], abs=0.06)


@given(st.integers(0, 10**6))
def test_the_contour_loss_against_a_loop(seed):
    rng = np.random.default_rng(seed)
    opens = np.append(1, rng.random(7) < 0.4)
    weights, likelihoods, (cuts, cut_weights) = rng.random(8)[opens.cumsum() - 1], rng.random(8), rng.random((2, 8))
    outputs = rng.normal(size=(8, 2))
    chances = 1 / (1 + np.exp(-outputs[:, 1]))
    expected = -cut_weights @ (cuts * np.log(chances) + (1 - cuts) * np.log(1 - chances))
    for rows in np.split(np.arange(8), np.flatnonzero(opens)[1:]):
        expected -= weights[rows[0]] * np.log(softmax(outputs[rows, 0]) @ likelihoods[rows])
    targets = np.column_stack([opens, likelihoods, weights, cuts, cut_weights])
    assert contour_loss(torch.tensor(outputs), torch.tensor(targets)).item() == pytest.approx(expected / 8)


def test_the_exported_network_is_format_2s_so_that_either_can_be_adapted():
    rng = np.random.default_rng(0)
    samples = [Sample(rng.normal(size=(9, 5)), np.column_stack([np.arange(9) % 3 == 0, rng.random((9, 4))]), "")] * 8
    settings, inputs = NetworkSettings(width=8, blocks=3, batch_morae=9), rng.normal(size=(23, 5)).astype(np.float32)
    graph = train_member(samples, settings, 0)
    assert graph.predict(inputs) == pytest.approx(Tdnn(graph.arrays).predict(inputs), abs=1e-4)
    untouched = train_member(samples, replace(settings, learning_rate=0), 1, Tdnn(graph.arrays))
    assert untouched.predict(inputs) == pytest.approx(graph.predict(inputs), abs=1e-5)


@given(st.lists(st.integers(1, 5), min_size=1, max_size=4), st.integers(0, 10**6))
def test_phrase_inputs_against_a_loop(lengths, seed):
    edges = np.cumsum([0, *lengths]).tolist()
    level = np.random.default_rng(seed).normal(size=edges[-1])
    found = {name: np.sinh(1.5 * column) / 3 for name, column in phrase_inputs(level, edges).items()}
    for start, stop in zip(edges, edges[1:], strict=False):
        for k in range(start, stop):
            assert found["to_fall"][k] == pytest.approx(level[k] - level[k:stop].min())
            assert found["fallen"][k] == pytest.approx(level[start : k + 1].max() - level[k])
            later = level[k + 1 : stop] if k + 1 < stop else level[start:stop]
            assert found["before_less_after"][k] == pytest.approx(level[start : k + 1].mean() - later.mean())


@pytest.mark.parametrize("accent", [1, 2, 3])
def test_a_synthetic_tune_falls_after_its_nucleus(speech, accent):
    rng, ends = np.random.default_rng(0), speech.prosody.spans[:, 2:] - 0.01
    tunes = np.mean([reintoned(speech.prosody, [0, 7], [accent], rng).pitch_at(ends)[:, 0] for _ in range(40)], axis=0)
    assert tunes[accent - 1] > tunes.max() - 1 and tunes[accent - 1] > tunes[accent + 1] + 3


def test_a_speakers_habitual_fall_and_range_are_taken_out(speech):
    prosody, rng = speech.prosody, np.random.default_rng(0)
    after = (prosody.times[None] > prosody.spans[rng.integers(1, 5, 200), 2:]) * (rng.random((200, 1)) < 0.3)
    level, falling = (
        speaker_normalised([replace(prosody, pitch=tilt * prosody.times - depth * row) for row in after])
        for tilt, depth in ((0, 4), (-5, 9))
    )
    inside = (prosody.times > prosody.spans[0, 1]) & (prosody.times < prosody.spans[-1, 1])
    assert np.ptp([(a.pitch - b.pitch)[inside] for a, b in zip(level, falling, strict=True)], axis=1).max() < 0.3


def test_calibration_undoes_overconfidence_and_a_leaning_to_flat():
    rng = np.random.default_rng(0)
    truths = rng.normal(0, 2, (3000, 4))
    labels = np.eye(4)[[rng.choice(4, p=softmax(row)) for row in truths]]
    phrases = [CalibrationPhrase(2 * row + [1, 0, 0, 0], label) for row, label in zip(truths, labels, strict=True)]
    found = fit_calibration(phrases, Calibration())
    assert found.sharpness == pytest.approx(0.5, abs=0.06) and found.flat_bias == pytest.approx(-0.5, abs=0.15)


def test_phrases_from_the_dictionary():
    cases = {"が": {2}, "です": {2}, "の": {0, 2}, "": {0}}
    assert {ending: word_phrase("橋", "ハシ", [2], ending).accents for ending in cases} == cases
    assert word_phrase("端", "ハシ", [0], "です").accents == {3}
    forms = {
        "".join(phrase.sentence.moras): set(phrase.accents)
        for seed in range(30)
        for phrase in varied_phrases("食べる", "タベル", [2], np.random.default_rng(seed))
    }
    assert [forms[form] for form in ("タベル", "タベタ", "タベナイ", "タベマス", "タベマセン")] == [
        {2},
        {1},
        {2},
        {3},
        {4},
    ]


def test_a_probe_misleads_the_text_model_and_nothing_else(labeller):
    # A phrase of which the model is not sure gives no probe.
    sentences = map(analyse_text, ["命を守る", "荷物を運ぶ", "眼鏡を探す", "家族を守る", "電気を作る", "涙を流す"])
    found = [(own, probe) for own in sentences for probe in probes(labeller, own, (), np.random.default_rng(0))]
    assert len(found) >= 4
    for sentence, probe in found:
        assert (probe.start, probe.stop, probe.accent) == (0, 4, 1) and probe.misled.moras == sentence.moras
        assert probe.misled.words[0].surface == sentence.words[0].surface
        chances = replace(labeller, text=probe.text).type_chances(probe.misled, [0, 4, 7], None)[0]
        assert chances.argmax() == probe.wrong != 1


def test_a_homophone_has_the_same_sounds_and_another_accent(labeller):
    other = Homophones(labeller.text.dictionary).of(analyse_text("掲示"), 0, np.random.default_rng(0))
    assert other.moras == ["ケ", "ー", "ジ"] and labeller.label(other).accents == [1]


def test_audio_only_ignores_the_dictionarys_accents(labeller, speech):
    sentence = speech.alignment.sentence
    words = tuple(replace(w, accent=2, phrase_accent=2, rule="C4", starts_phrase=True) for w in sentence.words)
    plain, scrambled = (labeller.label(s, speech, audio_only=True) for s in (sentence, replace(sentence, words=words)))
    assert [(p.stop, p.accent, p.confidence) for p in plain.phrases] == [
        (p.stop, p.accent, p.confidence) for p in scrambled.phrases
    ]


def test_a_saved_model_gives_the_same_answers(labeller, speech, tmp_path):
    save_labeller(tmp_path / "again.npz", labeller)
    before, after = (
        own.label(speech.alignment.sentence, speech) for own in (labeller, load_labeller(tmp_path / "again.npz"))
    )
    assert [p.confidence for p in before.phrases] == [p.confidence for p in after.phrases]


def test_adaptation_is_used_where_it_gains_and_falls_back_where_it_does_not(labeller):
    def takes(*tunes):
        words = {"雨漏り": "アマモリ", "音楽": "オンガク", "友達": "トモダチ"}
        pairs = zip(words.items(), tunes, strict=True)
        return [prepare(labeller, (sung(kana, tune), 16000), text, None).speech for (text, kana), tune in pairs]

    def heard(model, corpus):
        return [model.label(own.alignment.sentence, own, audio_only=True).accents[0] for own in corpus]

    # The second speaker drops the last mora of every word.
    usual, falling = takes("MHLL", "HMLL", "MHHH"), takes("MHLL", "HMLL", "MHHL")
    assert heard(labeller, usual)[2] == 0 != heard(labeller, falling)[2]
    with refused("too_little_data"):
        adapted_labellers(labeller, usual)
    with refused("no_gain"):
        adapted_labellers(labeller, [own for own in usual[1:] for _ in range(90)])
    adapted = adapted_labellers(labeller, [own for own in falling for _ in range(60)])
    assert heard(adapted[0], falling) == [2, 1, 0]


def test_a_types_probability_is_summed_over_the_phrasings(labeller):
    model, sentence = labeller.text, analyse_text("この本を読んでいます")
    edges, expected = labeller.label(sentence).edges, np.zeros(len(sentence.moras))
    for own, chance in model.gap_scores(sentence, ()).phrasings(sentence, 1000):
        scores = [np.exp(model.phrase_scores(sentence, span)) for span in word_spans(sentence, own)]
        for types in itertools.product(*(np.flatnonzero(row > 1e-4) for row in scores)):
            falls = {start + accent for start, accent in zip(own, types, strict=False) if accent}
            share = np.exp(chance) * np.prod([row[accent] for row, accent in zip(scores, types, strict=True)])
            for start, stop in itertools.pairwise(edges):
                expected[[fall for fall in falls if start < fall < stop] or start] += share
    assert type_marginals(model, sentence, (), edges) == pytest.approx(expected, abs=0.03)
