"""Score a learner's pronunciation."""

GOP = experiment.directory("gop")
G = C["gop"]
GOP_CORPORA = experiment.corpus_names("gop")
GOP_TRAINING = G["learners"] + G["natives"]
GOP_CASES = {
    "split": SPLIT,
    **limits("learner_sentences"),
    "allow_commands": C["allow_commands"],
    "lexicon": ALIGNMENT["lexicon"],
    **{role: G[role] for role in ("learners", "natives", "unheard_natives")},
}
PARTS = range(G["shards"])

PAPER_MODELS = [name for name in dict.fromkeys([*G["paper"]["models"], G["paper"]["headline"]]) if name != "best_on_dev"]
HMMS = [f"{GOP}/4_train/{name}.npz" for name in PAPER_MODELS if name.startswith("own")]
PAPER_TERMS = [f"{GOP}/5_decode/paper-{part}.jsonl" for part in PARTS]

NETWORK_DATA = {
    **GOP_CASES,
    "commonwealth_natives": G["commonwealth_natives"],
    "utterances": G["network"]["utterances"],
}
COPIES = [f"{GOP}/4_train/copies-{part}.npz" for part in PARTS]
NETWORKS = [f"{GOP}/4_train/network-{fold}.npz" for fold in range(G["network"]["folds"])]
READING = {**G["best"]["reading"], "skip": G["best"]["skip_weight"]}
EVIDENCE = [f"{GOP}/5_decode/evidence-{part}.npz" for part in PARTS]
RATINGS = [f"{GOP}/6_weights/command-{part}.jsonl" for part in PARTS]

TARGETS["gop"] = lambda stage: {
    1: [data_dir(name) for name in GOP_CORPORA],
    2: [path(name) for name in GOP_CORPORA for path in (featured, encoded)],
    3: [path(name) for name in GOP_CORPORA for path in (aligned, encoded)],
    4: [*HMMS, *NETWORKS],
    5: [*PAPER_TERMS, *EVIDENCE],
    6: [*PAPER_TERMS, *RATINGS],
    7: [f"{GOP}/7_tables/metrics.json"],
}[stage]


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
        mem_mb=2000,
    shell:
        step("gop.train_paper")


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
        step("gop.train_paper")


rule gop_4_copies:
    input:
        corpora=[aligned(name) for name in GOP_TRAINING],
    output:
        copies=f"{GOP}/4_train/copies-{{part}}.npz",
    log:
        f"{GOP}/log/4_copies-{{part}}.log",
    params:
        settings(**NETWORK_DATA, copies=G["network"]["copies"], shards=G["shards"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.make_copies")


rule gop_4_network:
    input:
        corpora=[aligned(name) for name in GOP_TRAINING],
        encodings=[encoded(name) for name in GOP_TRAINING],
        copies=COPIES,
    output:
        network=f"{GOP}/4_train/network-{{fold}}.npz",
    log:
        f"{GOP}/log/4_network-{{fold}}.log",
    params:
        settings(**NETWORK_DATA, folds=G["network"]["folds"], training=G["network"]["training"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.train_network")


rule gop_5_paper:
    input:
        hmms=HMMS,
        corpora=[aligned(name) for name in GOP_TRAINING],
    output:
        terms=f"{GOP}/5_decode/paper-{{part}}.jsonl",
    log:
        f"{GOP}/log/5_paper-{{part}}.log",
    params:
        settings(
            **GOP_CASES, align=C["align"], models=PAPER_MODELS, utterances=G["paper"]["natives"], shards=G["shards"]
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.decode_paper")


rule gop_5_decode:
    input:
        acoustic_model=acoustic_model("gop"),
        networks=NETWORKS,
        corpora=[aligned(name) for name in GOP_TRAINING],
        encodings=[encoded(name) for name in GOP_TRAINING],
    output:
        evidence=f"{GOP}/5_decode/evidence-{{part}}.npz",
    log:
        f"{GOP}/log/5_decode-{{part}}.log",
    params:
        settings(
            **NETWORK_DATA,
            shards=G["shards"],
            features=C["features"],
            reading=READING,
            counts={
                name: G["best"][name]
                for name in ("natives", "cut_words", "planted", "wrong_sentences", "wrong_words", "degraded")
            },
        ),
        files,
    resources:
        mem_mb=2000,
    shell:
        step("gop.decode")


rule gop_6_fit:
    input:
        evidence=EVIDENCE,
        networks=NETWORKS,
        detector=best_model(),
    output:
        model=f"{GOP}/6_weights/gop.npz",
        choices=f"{GOP}/6_weights/choices.json",
    log:
        f"{GOP}/log/6_fit.log",
    params:
        settings(best=G["best"], reading=READING, seed=C["seed"]),
        files,
    resources:
        mem_mb=3000,
    shell:
        step("gop.fit")


rule gop_6_test:
    input:
        model=f"{GOP}/6_weights/gop.npz",
        corpora=[aligned(name) for name in GOP_CORPORA],
        encodings=[encoded(name) for name in GOP_CORPORA],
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
        paper=PAPER_TERMS,
        choices=f"{GOP}/6_weights/choices.json",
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
