"""Find the stressed syllable of an English word."""

STRESS = experiment.directory("stress")
S = C["stress"]
STRESS_CORPORA = experiment.corpus_names("stress")
STRESS_ROLES = {name: role for role in RECIPES["stress"].roles for name in S[role]}


wildcard_constraints:
    scheme=r"simple|pos|str|pos_str|context",
    # The best system is trained on all corpora, and once without each corpus of isolated words.
    training=r"all|without-[^/]+",


def paper_model(corpus, scheme):
    return f"{STRESS}/4_train/paper/{corpus}/{scheme}.npz"


def best_model(training="all"):
    return f"{STRESS}/6_weights/{training}/stress.npz"


def trained_on(training):
    return [name for name in STRESS_CORPORA if training != f"without-{name}"]


def training_copies(training):
    return [
        altered(name, **{f"{way}_train": count})
        for name in trained_on(training)
        for way in ("restressed", "degraded", "cut")
        if (count := S["best"][way].get(STRESS_ROLES[name]))
    ]


def training_corpora(wildcards):
    return [*map(aligned, trained_on(wildcards.training)), *TRAINING_COPIES[wildcards.training]]


def training_encodings(wildcards):
    return [*map(encoded, trained_on(wildcards.training)), *TRAINING_COPIES[wildcards.training]]


def calibrated_on(training):
    """Only the model that ships gives verdicts."""
    return S["learners"] + S["readers"] if training == "all" else []


TRAININGS = ["all", *(f"without-{name}" for name in S["words"] if len(STRESS_CORPORA) > 1)]
TRAINING_COPIES = {training: training_copies(training) for training in TRAININGS}
ROLES = {role: S[role] for role in RECIPES["stress"].roles}
PAPER_JOBS = [(corpus, scheme) for corpus in S["words"] for scheme in S["paper"]["schemes"]]
PAPER_DECISIONS = [f"{STRESS}/5_decode/paper/{corpus}/{scheme}.jsonl" for corpus, scheme in PAPER_JOBS]
BEST_DECISIONS = [f"{STRESS}/6_weights/decisions/{corpus}.jsonl" for corpus in STRESS_CORPORA]

TARGETS["stress"] = lambda stage: {
    4: [*(paper_model(*job) for job in PAPER_JOBS), *(f"{STRESS}/4_train/best/{name}.npz" for name in TRAININGS)],
    5: [*PAPER_DECISIONS, *(f"{STRESS}/5_decode/best/{name}.npz" for name in TRAININGS)],
    6: [*PAPER_DECISIONS, *BEST_DECISIONS],
    7: [f"{STRESS}/7_tables/metrics.json"],
}.get(stage) or [*english_targets(STRESS_CORPORA, stage), *(map(encoded, STRESS_CORPORA) if stage > 1 else [])]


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


rule stress_4_train_best:
    input:
        acoustic_model=acoustic_model("stress"),
        corpora=training_corpora,
        encodings=training_encodings,
    output:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
    log:
        f"{STRESS}/log/4_train-best-{{training}}.log",
    params:
        settings(
            split=SPLIT,
            features=C["features"],
            align=C["align"],
            **ROLES,
            **limits("stress_words"),
            **{name: S["best"][name] for name in ("scheme", "min_count", "hsmm", "hsmm_words", "rescorer", "network", "counts_as")},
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


rule stress_5_decode_best:
    input:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
        corpora=training_corpora,
        encodings=training_encodings,
    output:
        scores=f"{STRESS}/5_decode/best/{{training}}.npz",
    log:
        f"{STRESS}/log/5_decode-best-{{training}}.log",
    params:
        settings(split=SPLIT, **ROLES, phi=S["best"]["phi"]),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.decode_best")


rule stress_6_weights:
    input:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
        scores=f"{STRESS}/5_decode/best/{{training}}.npz",
        corpora=lambda w: list(map(aligned, calibrated_on(w.training))),
        encodings=lambda w: list(map(encoded, calibrated_on(w.training))),
    output:
        model=best_model("{training}"),
        search=f"{STRESS}/6_weights/{{training}}/search.tsv",
    log:
        f"{STRESS}/log/6_weights-{{training}}.log",
    params:
        settings(split=SPLIT, **ROLES, lexicon=ALIGNMENT["lexicon"], verdict=S["best"]["verdict"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("stress.choose_weights")


rule stress_6_test:
    input:
        model=best_model(),
        cross_model=lambda w: [best_model(name) for name in TRAININGS if name == f"without-{w.corpus}"],
        corpora=lambda w: aligned(w.corpus),
        encodings=lambda w: encoded(w.corpus),
    output:
        decisions=f"{STRESS}/6_weights/decisions/{{corpus}}.jsonl",
    log:
        f"{STRESS}/log/6_test-{{corpus}}.log",
    params:
        settings(
            split=SPLIT,
            **ROLES,
            lexicon=ALIGNMENT["lexicon"],
            allow_commands=C["allow_commands"],
            altered_words=S["altered_test_words"],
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
        model=best_model(),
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
