"""Label accent phrases and types from Japanese text and audio."""

from inritsu.local import ROOT
from inritsu.utils.workflow.config import read_yaml

ACCENT = experiment.directory("accent")
A = C["accent"]
COUNTS = A["counts"]


def read_aloud(voice, **ranges):
    return experiment.synthesised(A["text"][0], voice, ranges, A["split"])


def training_range(number):
    """The voices take the training sentences in turn, and start over when those run out."""
    start = number * COUNTS["per_voice"] % COUNTS["train"]
    return start, min(start + COUNTS["per_voice"], COUNTS["train"])


def with_audio(names):
    whole = {split: (0, None) for split in ("train", "dev", "test")}
    read = partial(experiment.synthesised, voice=A["test_voice"], ranges=whole)
    return [name if experiment.has_audio(name) else read(name) for name in names]


TEST_RANGES = {split: (0, COUNTS[split]) for split in ("train", "dev", "test")}
TEST_SPEAKER = A["speech"][:1] or [read_aloud(A["test_voice"], **TEST_RANGES)]
OTHER_SPEAKERS = A["speech"][1:] or [
    read_aloud(voice, train=training_range(number)) for number, voice in enumerate(A["training_voices"])
]
TRAINERS = {"closed": TEST_SPEAKER, **({"open": OTHER_SPEAKERS} if OTHER_SPEAKERS else {})}
REAL = {role: with_audio(A[role]) for role in ("words", "sentences")}
# A made-up test voice stays out of the best system's training, so that it can test it. A user's own labels go in.
BEST_SPEAKERS = OTHER_SPEAKERS + (TEST_SPEAKER if A["speech"] or not OTHER_SPEAKERS else [])
ACCENT_CORPORA = TEST_SPEAKER + OTHER_SPEAKERS + REAL["words"] + REAL["sentences"]
ACCENT_SPLITS = {
    **limits("japanese_sentences", "japanese_words", "japanese_copies"),
    "split": SPLIT,
    "text_split": {**A["split"], "seed": C["seed"]},
    "counts": COUNTS,
    "speakers": A["speakers"],
}
SEARCH = {
    **{name: A["paper"][name] for name in ("phrasings", "sequences")},
    "stream_weights": (
        [A["best"]["stream_weights"]]
        if A["best"]["stream_weights"]
        else [[weight, weight, 1.0] for weight in A["best"]["spectral_weights"]]
    ),
}
VOCODER = f"data/{{corpus}}/2_vocoder/{experiment.key(ANALYSIS)}/{{shard}}.npz"


def vocoded(corpus):
    return f"data/{corpus}/2_vocoder/{experiment.key(data_key(corpus), ANALYSIS)}.json"


def analysed(corpus):
    return f"data/{corpus}/3_text/{experiment.key(data_key(corpus), 'furigana')}/sentences.jsonl"


def question_set(wildcards):
    shipped = ROOT / "conf" / "questions" / A["paper"]["questions"]
    return read_yaml(shipped if shipped.is_file() else Path(A["paper"]["questions"]))


TEXT_MODELS = {system: f"{ACCENT}/4_train/text_{system}.npz" for system in ("paper", "best")}
REAL_INPUTS = {role: list(map(mora_aligned, names)) for role, names in REAL.items()}
HEARD_INPUTS = {**REAL_INPUTS, "speech": list(map(mora_aligned, BEST_SPEAKERS))}
ACCENT_ROOMS = experiment.surroundings("accent") if "accent" in experiment.recipes else {}
DEGRADING = {**ACCENT_SPLITS, **ANALYSIS, **ACCENT_ROOMS, "degraded": A["best"]["degraded"]}
DEGRADED_KEY = experiment.key(DEGRADING, HEARD_INPUTS)
DEGRADED = f"data/accent-rooms/3_degraded/{DEGRADED_KEY}.npz"
RESCORED = [f"{ACCENT}/5_decode/rescored_{condition}.jsonl" for condition in TRAINERS]
CHOSEN = [f"{ACCENT}/6_weights/alpha_{condition}.json" for condition in TRAINERS]

CHECKS = {
    name: f"{ACCENT}/6_weights/{name}.jsonl" for name in ("tests", "text_tests", "alignment_tests", "room_tests")
}

TARGETS["accent"] = lambda stage: {
    2: [*map(featured, ACCENT_CORPORA), *map(vocoded, TEST_SPEAKER + OTHER_SPEAKERS)],
    3: [
        *map(mora_aligned, ACCENT_CORPORA),
        *map(vocoded, TEST_SPEAKER + OTHER_SPEAKERS),
        *map(analysed, A["text"] + A["other_text"]),
        DEGRADED,
    ],
    4: [f"{ACCENT}/4_train/labeller.npz", *(f"{ACCENT}/4_train/acoustic_{condition}.npz" for condition in TRAINERS)],
    5: [f"{ACCENT}/5_decode/text.jsonl", *RESCORED],
    6: [*CHECKS.values(), *CHOSEN],
    7: [f"{ACCENT}/7_tables/metrics.json"],
}.get(stage) or japanese_targets(ACCENT_CORPORA, stage)


rule accent_2_vocoder:
    output:
        features=VOCODER,
    log:
        f"data/{{corpus}}/log/2_vocoder-{experiment.key(ANALYSIS)}-{{shard}}.log",
    params:
        settings(**ANALYSIS, shard=shard_list),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("accent.vocoder")


rule accent_2_collect:
    input:
        features=shard_files(VOCODER),
    output:
        index="data/{corpus}/2_vocoder/{key}.json",
    log:
        "data/{corpus}/log/2_collect-vocoder-{key}.log",
    params:
        settings(max_failed_share=C["max_failed_share"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.collect_features")


rule accent_3_text:
    output:
        sentences="data/{corpus}/3_text/{key}/sentences.jsonl",
    log:
        "data/{corpus}/log/3_text-{key}.log",
    params:
        settings(corpus=lambda w: data_settings(w.corpus)),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("accent.analyse")


rule accent_4_text:
    input:
        text=list(map(analysed, A["text"])),
    output:
        model=f"{ACCENT}/4_train/text_{{system,paper|best}}.npz",
    log:
        f"{ACCENT}/log/4_text-{{system}}.log",
    params:
        settings(
            text_split=ACCENT_SPLITS["text_split"],
            crf=lambda w: A[w.system]["crf"],
            split=SPLIT,
            text=lambda w: A["best"]["text"] if w.system == "best" else None,
            dictionary=lambda w: experiment.resource(A["best"]["dictionary"]) if w.system == "best" else None,
        ),
        files,
    resources:
        mem_mb=3000,
    shell:
        step("accent.train_text")


rule accent_4_acoustic:
    input:
        speech=lambda w: list(map(mora_aligned, TRAINERS[w.condition])),
        vocoder=lambda w: list(map(vocoded, TRAINERS[w.condition])),
    output:
        model=f"{ACCENT}/4_train/acoustic_{{condition}}.npz",
    log:
        f"{ACCENT}/log/4_acoustic-{{condition}}.log",
    params:
        settings(
            **ACCENT_SPLITS,
            questions=question_set,
            **{name: A["paper"][name] for name in ("crf", "acoustic", "clusters")},
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("accent.train_paper")


rule accent_3_degrade:
    input:
        **HEARD_INPUTS,
    output:
        copies=DEGRADED,
    log:
        f"data/accent-rooms/log/3_degraded-{DEGRADED_KEY}.log",
    params:
        settings(**DEGRADING),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.degrade")


rule accent_4_troubles:
    input:
        **HEARD_INPUTS,
        copies=DEGRADED,
    output:
        model=f"{ACCENT}/4_train/troubles.npz",
    log:
        f"{ACCENT}/log/4_troubles.log",
    params:
        settings(**ACCENT_SPLITS, **A["best"]["troubles"], allow_commands=C["allow_commands"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.train_troubles")


rule accent_4_best:
    input:
        **HEARD_INPUTS,
        best=TEXT_MODELS["best"],
        copies=DEGRADED,
        troubles=f"{ACCENT}/4_train/troubles.npz",
    output:
        model=f"{ACCENT}/4_train/labeller.npz",
    log:
        f"{ACCENT}/log/4_best.log",
    params:
        settings(
            **ACCENT_SPLITS,
            **ANALYSIS,
            **{name: A["best"][name] for name in ("network", "folds", "confident")},
            **{name: A["best"][name] for name in ("copies", "tunes", "weights", "short_phrases")},
            voices=[
                {key: experiment.syntheses[name][key] for key in ("voice", "voice_stamp", "half_tones")}
                for name in OTHER_SPEAKERS
                if name in experiment.syntheses
            ],
        ),
        files,
    resources:
        mem_mb=2500,
    shell:
        step("accent.train_best")


rule accent_5_text:
    input:
        **TEXT_MODELS,
        text=list(map(analysed, A["text"])),
        other_text=list(map(analysed, A["other_text"])),
    output:
        decisions=f"{ACCENT}/5_decode/text.jsonl",
    log:
        f"{ACCENT}/log/5_text.log",
    params:
        settings(text_split=ACCENT_SPLITS["text_split"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("accent.decode_text")


rule accent_5_rescore:
    input:
        best=TEXT_MODELS["best"],
        model=f"{ACCENT}/4_train/acoustic_{{condition}}.npz",
        speech=list(map(mora_aligned, TEST_SPEAKER)),
        vocoder=list(map(vocoded, TEST_SPEAKER)),
    output:
        decisions=f"{ACCENT}/5_decode/rescored_{{condition}}.jsonl",
        transforms=f"{ACCENT}/5_decode/transforms_{{condition}}.npz",
    log:
        f"{ACCENT}/log/5_rescore-{{condition}}.log",
    params:
        settings(**ACCENT_SPLITS, **SEARCH, alphas=A["paper"]["alphas"], betas=A["paper"]["betas"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.rescore")


rule accent_6_alpha:
    input:
        decisions=f"{ACCENT}/5_decode/rescored_{{condition}}.jsonl",
        transforms=f"{ACCENT}/5_decode/transforms_{{condition}}.npz",
        best=TEXT_MODELS["best"],
        model=f"{ACCENT}/4_train/acoustic_{{condition}}.npz",
        speech=list(map(mora_aligned, TEST_SPEAKER)),
        vocoder=list(map(vocoded, TEST_SPEAKER)),
    output:
        chosen=f"{ACCENT}/6_weights/alpha_{{condition}}.json",
    log:
        f"{ACCENT}/log/6_alpha-{{condition}}.log",
    params:
        settings(**ACCENT_SPLITS, **SEARCH),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.choose_alpha")


rule accent_6_fusion:
    input:
        **REAL_INPUTS,
        model=f"{ACCENT}/4_train/labeller.npz",
        speech=list(map(mora_aligned, TEST_SPEAKER)),
        text=list(map(analysed, A["text"])),
    output:
        model=f"{ACCENT}/6_weights/accent.npz",
        search=f"{ACCENT}/6_weights/fusion.tsv",
    log:
        f"{ACCENT}/log/6_fusion.log",
    params:
        settings(
            **ACCENT_SPLITS,
            **{name: A["best"][name] for name in ("confident", "max_spoilt", "min_recovered")},
            **{name: A["best"][name] for name in ("review_share", "accused_shares")},
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("accent.choose_fusion")


rule accent_6_test:
    input:
        **REAL_INPUTS,
        model=f"{ACCENT}/6_weights/accent.npz",
        speech=list(map(mora_aligned, TEST_SPEAKER)),
    output:
        decisions=CHECKS["tests"],
    log:
        f"{ACCENT}/log/6_test.log",
    params:
        settings(**ACCENT_SPLITS, altered=A["best"]["altered_test_words"], allow_commands=C["allow_commands"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.check_speech")


rule accent_6_rooms:
    input:
        **REAL_INPUTS,
        model=f"{ACCENT}/6_weights/accent.npz",
    output:
        decisions=CHECKS["room_tests"],
    log:
        f"{ACCENT}/log/6_rooms.log",
    params:
        settings(**ACCENT_SPLITS, **ACCENT_ROOMS, takes=A["best"]["room_tests"], allow_commands=C["allow_commands"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.check_rooms")


rule accent_6_text:
    input:
        model=f"{ACCENT}/6_weights/accent.npz",
        text=list(map(analysed, A["text"])),
        other_text=list(map(analysed, A["other_text"])),
    output:
        decisions=CHECKS["text_tests"],
    log:
        f"{ACCENT}/log/6_text.log",
    params:
        settings(
            **ACCENT_SPLITS,
            dictionary=lambda w: experiment.resource(A["best"]["dictionary"]),
            dictionary_words=A["best"]["tested_dictionary_words"],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("accent.check_text")


rule accent_6_alignment:
    input:
        **REAL_INPUTS,
        model=f"{ACCENT}/6_weights/accent.npz",
    output:
        decisions=CHECKS["alignment_tests"],
    log:
        f"{ACCENT}/log/6_alignment.log",
    params:
        settings(**ACCENT_SPLITS, wrong_texts=A["best"]["wrong_texts"], allow_commands=C["allow_commands"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("accent.check_alignment")


rule accent_7_tables:
    input:
        **CHECKS,
        text=f"{ACCENT}/5_decode/text.jsonl",
        rescored=RESCORED,
        chosen=CHOSEN,
        model=f"{ACCENT}/6_weights/accent.npz",
    output:
        metrics=f"{ACCENT}/7_tables/metrics.json",
    log:
        f"{ACCENT}/log/7_tables.log",
    params:
        settings(
            **SEARCH,
            synthetic={
                role: experiment.synthetic(names)
                for role, names in {"text": A["text"], "speech": TEST_SPEAKER, **REAL}.items()
            },
        ),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("accent.tables")
