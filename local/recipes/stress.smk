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


def training_corpora(training):
    names = [name for name in STRESS_CORPORA if training != f"without-{name}"]
    kinds = {name: "words" if name in S["words"] else "sentences" for name in names}
    ways = ("restressed", "degraded")
    counts = {name: {f"{way}_train": S["best"][way][kinds[name]] for way in ways} for name in names}
    return [*map(aligned, names), *(altered(name, **counts[name]) for name in names if any(counts[name].values()))]


def test_corpora(training):
    if training != "all":
        return [aligned(training.removeprefix("without-"))]
    counts = {f"{condition}_test": S["altered_test_words"] for condition in ("moved", "8khz", "snr20", "snr10")}
    return [*map(aligned, STRESS_CORPORA), *(altered(name, **counts) for name in S["words"])]


TRAININGS = ["all", *(f"without-{name}" for name in S["words"] if len(STRESS_CORPORA) > 1)]
TRAINING_CORPORA = {training: training_corpora(training) for training in TRAININGS}
TEST_CORPORA = {training: test_corpora(training) for training in TRAININGS}
PAPER_JOBS = [(corpus, scheme) for corpus in S["words"] for scheme in S["paper"]["schemes"]]
PAPER_DECISIONS = [f"{STRESS}/5_decode/paper/{corpus}/{scheme}.jsonl" for corpus, scheme in PAPER_JOBS]
BEST_DECISIONS = [f"{STRESS}/6_weights/{training}/decisions.jsonl" for training in TRAININGS]

TARGETS["stress"] = lambda stage: {
    4: [*(paper_model(*job) for job in PAPER_JOBS), *(f"{STRESS}/4_train/best/{name}.npz" for name in TRAININGS)],
    5: [*PAPER_DECISIONS, *(f"{STRESS}/5_decode/best/{name}.npz" for name in TRAININGS)],
    6: [*PAPER_DECISIONS, *BEST_DECISIONS],
    7: [f"{STRESS}/7_tables/metrics.json"],
}.get(stage) or english_targets(STRESS_CORPORA, stage)


rule stress_4_train_paper:
    input:
        corpora=lambda w: aligned(w.corpus),
    output:
        model=paper_model("{corpus}", "{scheme}"),
    log:
        f"{STRESS}/log/4_train-{{corpus}}-{{scheme}}.log",
    params:
        settings(split=SPLIT, features=C["features"], hsmm=S["paper"]["hsmm"], min_count=S["paper"]["min_count"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("stress.train_paper")


rule stress_4_train_best:
    input:
        corpora=lambda w: TRAINING_CORPORA[w.training],
    output:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
    log:
        f"{STRESS}/log/4_train-best-{{training}}.log",
    params:
        settings(
            split=SPLIT,
            features=C["features"],
            align=C["align"],
            **{name: S["best"][name] for name in ("scheme", "min_count", "hsmm", "hsmm_words", "rescorer")},
        ),
        files,
    resources:
        mem_mb=2000,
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
        corpora=lambda w: TRAINING_CORPORA[w.training],
    output:
        scores=f"{STRESS}/5_decode/best/{{training}}.npz",
    log:
        f"{STRESS}/log/5_decode-best-{{training}}.log",
    params:
        settings(split=SPLIT, phi=S["best"]["phi"]),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.decode_best")


rule stress_6_weights:
    input:
        model=f"{STRESS}/4_train/best/{{training}}.npz",
        scores=f"{STRESS}/5_decode/best/{{training}}.npz",
    output:
        model=best_model("{training}"),
        search=f"{STRESS}/6_weights/{{training}}/search.tsv",
    log:
        f"{STRESS}/log/6_weights-{{training}}.log",
    params:
        settings(),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("stress.choose_weights")


rule stress_6_test:
    input:
        model=best_model("{training}"),
        corpora=lambda w: TEST_CORPORA[w.training],
    output:
        decisions=f"{STRESS}/6_weights/{{training}}/decisions.jsonl",
    log:
        f"{STRESS}/log/6_test-{{training}}.log",
    params:
        settings(split=SPLIT),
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
            **{role: S[role] for role in ("words", "sentences", "learners")},
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("stress.tables")
