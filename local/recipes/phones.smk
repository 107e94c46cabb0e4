"""Train the English acoustic model."""

PHONES = experiment.directory("phones")
P = C["phones"]
PHONES_CORPORA = experiment.corpus_names("phones")
PHONES_TRAINING = [name for name in PHONES_CORPORA if name not in P["held_out"]]
PHONES_ROLES = {"split": SPLIT, **{role: P[role] for role in RECIPES["phones"].roles}}
PHONES_SURROUNDINGS = experiment.surroundings("phones")
PHONES_TRIALS = {
    **PHONES_ROLES,
    **PHONES_SURROUNDINGS,
    **ANALYSIS,
    "lexicon": ALIGNMENT["lexicon"],
    "recordings": P["recordings"],
}
ENCODER, PIPER_SOURCE = experiment.pretrained(P["encoder"]), experiment.pretrained(P["piper"]["source"])
TRAINING_VOICES, TEST_VOICES = P["piper"]["training_voices"], list(filter(None, [P["piper"]["test_voice"]]))

DOWNLOAD = {"encoder": ENCODER, "source": PIPER_SOURCE, "voices": TRAINING_VOICES + TEST_VOICES}
DOWNLOADED = f"data/pretrained/{experiment.key(DOWNLOAD)}.json"

SPEECH = {
    **PHONES_ROLES,
    **limits("phones_recordings"),
    **{name: P[name] for name in ("commonwealth", "least_accuracy")},
    "allow_commands": C["allow_commands"],
}
SYNTHESIS = {**PHONES_ROLES, **ANALYSIS, **ALIGNMENT, "source": PIPER_SOURCE}
SYNTHESIS_TEXTS = [aligned(name) for name in PHONES_TRAINING if name not in P["learners"]]


def labelled_speech(corpus, split):
    return f"data/{corpus}/3_phones/{experiment.key(aligned(corpus), SPEECH)}/{split}.npz"


def piper_speech(voice, purpose):
    key = experiment.key(SYNTHESIS_TEXTS, SYNTHESIS, P["piper"]["sentences"][purpose])
    return f"data/piper/{voice}/{purpose}-{key}/{'speech.npz' if purpose == 'train' else 'pairs.jsonl'}"


TRAINING_SPEECH = {
    **{labelled_speech(name, "train"): P["weights"].get(name, 1) for name in PHONES_TRAINING},
    **{piper_speech(voice, "train"): P["weights"].get("piper", 1) for voice in TRAINING_VOICES},
}
PAIRS = {split: [piper_speech(voice, split) for voice in TEST_VOICES] for split in ("dev", "test")}
BASELINE = experiment.baseline()
BASELINE_GAINS = {split: [f"{PHONES}/5_decode/baseline-{split}.jsonl"] if BASELINE else [] for split in PAIRS}
GAINS = {split: [f"{PHONES}/6_weights/gains-{split}.jsonl", *BASELINE_GAINS[split]] for split in PAIRS}

TARGETS["phones"] = lambda stage: {
    3: [*map(aligned, PHONES_CORPORA), *TRAINING_SPEECH, *PAIRS["dev"], *PAIRS["test"]],
    4: [f"{PHONES}/4_train/weights.npz"],
    5: [f"{PHONES}/4_train/weights.npz", *BASELINE_GAINS["dev"], *BASELINE_GAINS["test"]],
    6: [*GAINS["dev"], *GAINS["test"]],
    7: [f"{PHONES}/7_tables/metrics.json"],
}.get(stage) or [DOWNLOADED, *english_targets(PHONES_CORPORA, stage)]


rule phones_1_download:
    output:
        listing=DOWNLOADED,
    log:
        f"data/pretrained/log/1_download-{experiment.key(DOWNLOAD)}.log",
    params:
        settings(**DOWNLOAD),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("phones.download")


rule phones_3_speech:
    input:
        corpus=lambda w: aligned(w.corpus),
    output:
        train="data/{corpus}/3_phones/{key}/train.npz",
        dev="data/{corpus}/3_phones/{key}/dev.npz",
    log:
        "data/{corpus}/log/3_speech-{key}.log",
    params:
        settings(**SPEECH),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("phones.collect_speech")


rule phones_3_synthesise:
    input:
        downloaded=ancient(DOWNLOADED),
        corpora=SYNTHESIS_TEXTS,
    output:
        speech="data/piper/{voice}/{purpose,train|dev|test}-{key}/{name,speech.npz|pairs.jsonl}",
    log:
        "data/piper/log/3_piper-{voice}-{purpose}-{key}-{name}.log",
    params:
        settings(
            **SYNTHESIS,
            voice=lambda w: w.voice,
            purpose=lambda w: w.purpose,
            sentences=lambda w: P["piper"]["sentences"][w.purpose],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("phones.synthesise")


rule phones_4_train:
    input:
        downloaded=ancient(DOWNLOADED),
        speech=list(TRAINING_SPEECH),
        dev=[labelled_speech(name, "dev") for name in PHONES_TRAINING],
    output:
        weights=f"{PHONES}/4_train/weights.npz",
        curve=f"{PHONES}/4_train/curve.jsonl",
    log:
        f"{PHONES}/log/4_train.log",
    params:
        settings(
            split=SPLIT,
            encoder=ENCODER,
            weights=list(TRAINING_SPEECH.values()),
            **PHONES_SURROUNDINGS,
            **{name: P[name] for name in ("network", "training", "variation", "augmentation")},
        ),
        files,
    # Snakemake lowers this to the cores that it has.
    threads: 8
    resources:
        mem_mb=5000,
    shell:
        step("phones.train")


rule phones_5_baseline:
    input:
        corpora=[aligned(name) for name in PHONES_CORPORA],
        pairs=lambda w: PAIRS[w.split],
    output:
        gains=f"{PHONES}/5_decode/baseline-{{split,dev|test}}.jsonl",
    log:
        f"{PHONES}/log/5_baseline-{{split}}.log",
    params:
        settings(**PHONES_TRIALS, baseline=BASELINE),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("phones.decode_baseline")


rule phones_6_export:
    input:
        weights=f"{PHONES}/4_train/weights.npz",
    output:
        model=f"{PHONES}/6_weights/phones.onnx",
    log:
        f"{PHONES}/log/6_export.log",
    params:
        settings(encoder=ENCODER, network=P["network"]),
        files,
    resources:
        mem_mb=2500,
    shell:
        step("phones.export")


rule phones_6_test:
    input:
        model=f"{PHONES}/6_weights/phones.onnx",
        corpora=[aligned(name) for name in PHONES_CORPORA],
        pairs=lambda w: PAIRS[w.split],
    output:
        gains=f"{PHONES}/6_weights/gains-{{split,dev|test}}.jsonl",
    log:
        f"{PHONES}/log/6_gains-{{split}}.log",
    params:
        settings(**PHONES_TRIALS),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("phones.decode")


rule phones_7_tables:
    input:
        **GAINS,
        model=f"{PHONES}/6_weights/phones.onnx",
        curve=f"{PHONES}/4_train/curve.jsonl",
    output:
        metrics=f"{PHONES}/7_tables/metrics.json",
    log:
        f"{PHONES}/log/7_tables.log",
    params:
        settings(synthetic=experiment.synthetic(PHONES_CORPORA)),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("phones.tables")
