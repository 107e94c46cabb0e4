"""Score a learner's pronunciation."""

GOP = experiment.directory("gop")
G = C["gop"]
GOP_CORPORA = experiment.corpus_names("gop")
GOP_TRAINING = G["learners"] + G["natives"]
GOP_CASES = {
    "split": SPLIT,
    "allow_commands": C["allow_commands"],
    "lexicon": ALIGNMENT["lexicon"],
    **{role: G[role] for role in ("learners", "natives", "unheard_natives")},
}
PAPER_MODELS = list(dict.fromkeys([*G["paper"]["models"], G["paper"]["headline"]]))
# The best system always needs the adapted HMMs, and those start from the warped ones.
HMMS = [name for name in ("own", "own_warped") if name in PAPER_MODELS] + ["own_adapted"]
EVIDENCE = [f"{GOP}/5_decode/evidence-{part}.npz" for part in range(G["shards"])]
RATINGS = [f"{GOP}/6_weights/command-{part}.jsonl" for part in range(G["shards"])]

TARGETS["gop"] = lambda stage: {
    4: [f"{GOP}/4_train/{name}.npz" for name in HMMS],
    5: EVIDENCE,
    6: [f"{GOP}/6_weights/corpus_phones.jsonl", *RATINGS],
    7: [f"{GOP}/7_tables/metrics.json"],
}.get(stage) or english_targets(GOP_CORPORA, stage)


rule gop_4_flat_start:
    input:
        corpora=[aligned(name) for name in G["natives"]],
    output:
        model=f"{GOP}/4_train/{{hmms,own|own_warped}}.npz",
    log:
        f"{GOP}/log/4_train-{{hmms}}.log",
    params:
        settings(**GOP_CASES, align=C["align"], hmm=G["hmm"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.train")


rule gop_4_adapt:
    input:
        model=f"{GOP}/4_train/own_warped.npz",
        corpora=[aligned(name) for name in G["learners"]],
    output:
        model=f"{GOP}/4_train/own_adapted.npz",
    log:
        f"{GOP}/log/4_adapt.log",
    params:
        settings(**GOP_CASES, align=C["align"], hmm=G["hmm"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.train")


rule gop_5_decode:
    input:
        hmms=[f"{GOP}/4_train/{name}.npz" for name in HMMS],
        detector=best_model(),
        corpora=[aligned(name) for name in GOP_TRAINING],
    output:
        evidence=f"{GOP}/5_decode/evidence-{{part}}.npz",
    log:
        f"{GOP}/log/5_decode-{{part}}.log",
    params:
        settings(
            **GOP_CASES,
            models=PAPER_MODELS,
            shards=G["shards"],
            skip_weight=G["best"]["skip_weight"],
            counts={
                name: G["best"][name] for name in ("natives", "cut_words", "wrong_sentences", "wrong_words", "degraded")
            },
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.decode")


rule gop_6_fit:
    input:
        evidence=EVIDENCE,
        hmms=f"{GOP}/4_train/own_adapted.npz",
        detector=best_model(),
    output:
        model=f"{GOP}/6_weights/gop.npz",
        ratings=f"{GOP}/6_weights/corpus_phones.jsonl",
    log:
        f"{GOP}/log/6_fit.log",
    params:
        settings(best=G["best"], min_count=G["paper"]["min_count"], seed=C["seed"]),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("gop.fit")


rule gop_6_test:
    input:
        model=f"{GOP}/6_weights/gop.npz",
        corpora=[aligned(name) for name in GOP_CORPORA],
    output:
        ratings=f"{GOP}/6_weights/command-{{part}}.jsonl",
    log:
        f"{GOP}/log/6_test-{{part}}.log",
    params:
        settings(**GOP_CASES, checks=G["checks"], shards=G["shards"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.check")


rule gop_7_tables:
    input:
        evidence=EVIDENCE,
        corpus_phones=f"{GOP}/6_weights/corpus_phones.jsonl",
        command=RATINGS,
    output:
        metrics=f"{GOP}/7_tables/metrics.json",
    log:
        f"{GOP}/log/7_tables.log",
    params:
        settings(paper={**G["paper"], "models": PAPER_MODELS}, synthetic=experiment.synthetic(GOP_CORPORA)),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.tables")
