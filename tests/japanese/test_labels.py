import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused, said_in_japanese

import inritsu
from inritsu.utils.formats.intervals import label_phone
from inritsu.utils.japanese.espnet import espnet_symbols
from inritsu.utils.japanese.hts_labels import full_context_labels
from inritsu.utils.japanese.libraries import openjtalk
from inritsu.utils.japanese.phrases import Phrase


@pytest.mark.parametrize("text", ["これは本です。", "そうですか？", "靴下を洗いました。", "一つ、好きな写真を選びます"])
def test_the_labels_devoice_what_open_jtalk_does(text):
    assert list(map(label_phone, inritsu.accent(None, text).hts_labels()))[1:-1] == openjtalk().g2p(text).split()


def test_espnets_own_example():
    assert " ".join(inritsu.accent(None, "こんにちは。").espnet_symbols()) == "^ k o [ N n i ch i w a $"


def by_espnets_rule(labels):
    """From the labels' own numbers: a mora's distance to the nucleus, and its place from each end of its phrase."""
    places = [
        tuple(map(int, m.groups())) if (m := re.search(r"/A:(-?\d+)\+(\d+)\+(\d+)/", x)) else None for x in labels
    ]
    symbols = ["^"]
    for label, place, following in zip(labels[1:-1], places[1:], places[2:], strict=False):
        phone = label_phone(label)
        symbols.append("_" if phone == "pau" else phone if phone == "N" else phone.lower())
        if place and following and re.fullmatch("[aiueoN]|cl", symbols[-1]):
            to_nucleus, from_start, from_end = place
            symbols += ["#"] if from_end == 1 else ["]"] if to_nucleus == 0 else ["["] * (from_start == 1)
    return [*symbols, "?" if "!1_" in labels[-1] else "$"]


@st.composite
def phrase(draw):
    moras = (draw(st.sampled_from("アキスト")), *draw(st.lists(st.sampled_from([*"アキスンッー", "ショ"]), max_size=4)))
    return Phrase(moras, draw(st.integers(0, len(moras) - 1)), draw(st.booleans()), draw(st.booleans()))


@given(st.lists(phrase(), min_size=1, max_size=4))
def test_espnet_symbols_are_what_its_rule_makes_of_the_labels(phrases):
    assert espnet_symbols(phrases) == by_espnets_rule(full_context_labels(phrases))


def test_timed_labels_cover_the_recording_and_have_the_synthesisers_times():
    samples, truth = said_in_japanese("^ア[オ]イ#ウ]ミオ_ミ]タ$")
    result = inritsu.accent((samples, 16000), "青い海を見た")
    starts, ends, labels = zip(*(line.split() for line in result.hts_labels(times=True)), strict=True)
    assert list(labels) == result.hts_labels() and starts[1:] == ends[:-1]
    assert (starts[0], int(ends[-1])) == ("0", round(len(samples) / 16000 * 1e7))
    assert [int(start) / 1e7 for start in starts] == pytest.approx([phone.start for phone in truth], abs=0.07)
    with refused("missing_file", "recording"):
        inritsu.accent(None, "青い海を見た").hts_labels(times=True)
