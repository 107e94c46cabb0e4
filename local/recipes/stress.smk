"""Find the stressed syllable of an English word."""

STRESS = experiment.directory("stress")
S = C["stress"]
STRESS_CORPORA = experiment.corpus_names("stress")


wildcard_constraints:
    scheme=r"simple|pos|str|pos_str|context",
    # The best system is trained on all corpora, and once without each corpus of isolated words.
    training=r"all|without-[^/]+",


def paper_model(corpus, scheme):
    return f"{STRESS}/4_train/paper/{corpus}/{scheme}.npz"


def best_model(training="all"):
    return f"{STRESS}/6_weights/{training}/stress.npz"


TRAININGS = ["all", *(f"without-{name}" for name in S["words"] if len(STRESS_CORPORA) > 1)]
ROLES = {role: S[role] for role in RECIPES["stress"].roles}
PAPER_JOBS = [(corpus, scheme) for corpus in S["words"] for scheme in S["paper"]["schemes"]]
PAPER_DECISIONS = [f"{STRESS}/5_decode/paper/{corpus}/{scheme}.jsonl" for corpus, scheme in PAPER_JOBS]
STRESS_PARTS = range(S["shards"])
MEASURED = [f"{STRESS}/4_train/measured-{part}.npz" for part in STRESS_PARTS]
BEST_DECISIONS = [f"{STRESS}/6_weights/decisions/{part}.jsonl" for part in STRESS_PARTS]
STRESS_SOUNDS = {**ANALYSIS, **ROLES, **experiment.surroundings("stress"), "split": SPLIT, "lexicon": ALIGNMENT["lexicon"]}
STRESS_TEXTS = [aligned(name) for name in S["words"] + S["sentences"] + S["readers"]]
STRESS_SPEAKING = {"split": SPLIT, "source": experiment.pretrained(S["piper"]["source"])}


def spoken_stresses(purpose, voices):
    key = experiment.key(STRESS_TEXTS, STRESS_SPEAKING, S["piper"]["sentences"][purpose])
    return [f"data/piper/{voice}/stresses-{purpose}-{key}/sentences.jsonl" for voice in voices if voice]


SPOKEN_STRESSES = {
    "train": spoken_stresses("train", S["piper"]["training_voices"]),
    "test": spoken_stresses("test", [S["piper"]["test_voice"]]),
}

TARGETS["stress"] = lambda stage: {
    3: [*map(aligned, STRESS_CORPORA), *SPOKEN_STRESSES["train"], *SPOKEN_STRESSES["test"]],
    4: [*(paper_model(*job) for job in PAPER_JOBS), *(f"{STRESS}/4_train/best/{name}.npz" for name in TRAININGS)],
    5: [*PAPER_DECISIONS, *(f"{STRESS}/4_train/best/{name}.npz" for name in TRAININGS)],
    6: [*PAPER_DECISIONS, *BEST_DECISIONS],
    7: [f"{STRESS}/7_tables/metrics.json"],
}.get(stage) or english_targets(STRESS_CORPORA, stage)


rule stress_3_speak:
    input:
        corpora=STRESS_TEXTS,
    output:
        speech="data/piper/{voice}/stresses-{purpose,train|test}-{key}/sentences.jsonl",
    log:
        "data/piper/log/3_piper-{voice}-stresses-{purpose}-{key}.log",
    params:
        settings(
            **STRESS_SPEAKING,
            voice=lambda w: w.voice,
            purpose=lambda w: w.purpose,
            sentences=lambda w: S["piper"]["sentences"][w.purpose],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("stress.speak")


rule stress_4_train_paper:
    input:
        corpora=lambda w: aligned(w.corpus),
    output:
        model=paper_model("{corpus}", "{scheme}"),
    log:
        f"{STRESS}/log/4_train-{{corpus}}-{{scheme}}.log",
    params:
        settings(
            **limits("framed_words"),
            split=SPLIT,
            features=C["features"],
            **{name: S["paper"][name] for name in ("hsmm", "min_count")},
        ),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("stress.train_paper")


rule stress_4_measure:
    input:
        acoustic_model=acoustic_model("stress"),
        corpora=[aligned(name) for name in STRESS_CORPORA],
        spoken=SPOKEN_STRESSES["train"],
    output:
        examples=f"{STRESS}/4_train/measured-{{part}}.npz",
    log:
        f"{STRESS}/log/4_measure-{{part}}.log",
    params:
        settings(
            **STRESS_SOUNDS,
            **{name: S["best"][name] for name in ("natural", "restressed", "degraded", "cut", "augmentation")},
            layers=S["best"]["network"]["layers"],
            shards=S["shards"],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("stress.measure")


rule stress_4_train_best:
    input:
        acoustic_model=acoustic_model("stress"),
        examples=MEASURED,
    output:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
    log:
        f"{STRESS}/log/4_train-best-{{training}}.log",
    params:
        settings(
            split=SPLIT,
            features=C["features"],
            **limits("stress_words"),
            **{name: S["best"][name] for name in ("network", "counts_as")},
        ),
        files,
    resources:
        mem_mb=3000,
    shell:
        step("stress.train_best")


rule stress_5_decode_paper:
    input:
        model=paper_model("{corpus}", "{scheme}"),
        corpora=[aligned(name) for name in S["words"]],
    output:
        decisions=f"{STRESS}/5_decode/paper/{{corpus}}/{{scheme}}.jsonl",
    log:
        f"{STRESS}/log/5_decode-{{corpus}}-{{scheme}}.log",
    params:
        settings(split=SPLIT),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("stress.decode_paper")


rule stress_6_weights:
    input:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
        acoustic_model=acoustic_model("stress"),
        examples=MEASURED,
    output:
        model=best_model("{training}"),
    log:
        f"{STRESS}/log/6_weights-{{training}}.log",
    params:
        settings(verdict=S["best"]["verdict"]),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.calibrate")


rule stress_6_test:
    input:
        models=list(map(best_model, TRAININGS)),
        acoustic_model=acoustic_model("stress"),
        corpora=[aligned(name) for name in STRESS_CORPORA],
        spoken=SPOKEN_STRESSES["test"],
    output:
        decisions=f"{STRESS}/6_weights/decisions/{{part}}.jsonl",
    log:
        f"{STRESS}/log/6_test-{{part}}.log",
    params:
        settings(
            **STRESS_SOUNDS,
            altered_words=S["altered_test_words"],
            shards=S["shards"],
            rater=experiment.shipped_rater_hash,
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.decide")


rule stress_7_tables:
    input:
        paper=PAPER_DECISIONS,
        best=BEST_DECISIONS,
        corpora=[aligned(name) for name in STRESS_CORPORA],
    output:
        metrics=f"{STRESS}/7_tables/metrics.json",
    log:
        f"{STRESS}/log/7_tables.log",
    params:
        settings(
            split=SPLIT,
            synthetic=experiment.synthetic(STRESS_CORPORA),
            **ROLES,
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.tables")
