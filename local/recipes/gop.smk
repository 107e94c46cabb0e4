"""Score a learner's pronunciation."""

GOP = experiment.directory("gop")
G = C["gop"]
GOP_CORPORA = experiment.corpus_names("gop")
GOP_PAPER_CORPORA = G["learners"] + G["natives"]
GOP_TRAINING = GOP_PAPER_CORPORA + G["home"]
GOP_CASES = {
    "split": SPLIT,
    **limits("learner_sentences"),
    "allow_commands": C["allow_commands"],
    "lexicon": ALIGNMENT["lexicon"],
    **{role: G[role] for role in RECIPES["gop"].roles},
}
PARTS = range(G["shards"])

PAPER_MODELS = [name for name in dict.fromkeys([*G["paper"]["models"], G["paper"]["headline"]]) if name != "best_on_dev"]
HMMS = [f"{GOP}/4_train/{name}.npz" for name in PAPER_MODELS if name.startswith("own")]
PAPER_TERMS = [f"{GOP}/5_decode/paper-{part}.jsonl" for part in PARTS]

GOP_SPEAKING = {**GOP_CASES, "source": experiment.pretrained(G["piper"]["source"])}
GOP_TEXTS = [aligned(name) for name in G["natives"]]


def spoken_errors(purpose, voices):
    key = experiment.key(GOP_TEXTS, GOP_SPEAKING, G["piper"]["sentences"][purpose])
    return [f"data/piper/{voice}/errors-{purpose}-{key}/sentences.jsonl" for voice in voices if voice]


SPOKEN = {
    "train": spoken_errors("train", G["piper"]["training_voices"]),
    "test": spoken_errors("test", [G["piper"]["test_voice"]]),
}
GOP_SOUNDS = {
    **GOP_CASES,
    **ANALYSIS,
    **experiment.surroundings("gop"),
    "commonwealth_natives": G["commonwealth_natives"],
    "augmentation": G["best"]["augmentation"],
}
READING = {**G["best"]["reading"], "skip": G["best"]["skip_weight"]}
EXAMPLES = {split: [f"{GOP}/5_decode/{split}-{part}.npz" for part in PARTS] for split in ("train", "dev")}
MEMBERS = [f"{GOP}/6_weights/member-{number}.npz" for number in range(G["best"]["members"])]
RATINGS = [f"{GOP}/6_weights/command-{part}.jsonl" for part in PARTS]

TARGETS["gop"] = lambda stage: {
    3: [*map(aligned, GOP_CORPORA), *SPOKEN["train"], *SPOKEN["test"]],
    4: [*HMMS, acoustic_model("gop")],
    5: [*PAPER_TERMS, *EXAMPLES["train"]],
    6: [*PAPER_TERMS, *RATINGS],
    7: [f"{GOP}/7_tables/metrics.json"],
}.get(stage) or english_targets(GOP_CORPORA, stage)


rule gop_3_speak:
    input:
        corpora=GOP_TEXTS,
    output:
        speech="data/piper/{voice}/errors-{purpose,train|test}-{key}/sentences.jsonl",
    log:
        "data/piper/log/3_piper-{voice}-errors-{purpose}-{key}.log",
    params:
        settings(
            **GOP_SPEAKING,
            voice=lambda w: w.voice,
            purpose=lambda w: w.purpose,
            sentences=lambda w: G["piper"]["sentences"][w.purpose],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("gop.speak")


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


rule gop_5_paper:
    input:
        hmms=HMMS,
        corpora=[aligned(name) for name in GOP_PAPER_CORPORA],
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
        corpora=[aligned(name) for name in GOP_TRAINING],
        spoken=SPOKEN["train"],
    output:
        train=f"{GOP}/5_decode/train-{{part}}.npz",
        dev=f"{GOP}/5_decode/dev-{{part}}.npz",
    log:
        f"{GOP}/log/5_decode-{{part}}.log",
    params:
        settings(
            **GOP_SOUNDS,
            shards=G["shards"],
            reading=READING,
            layers=G["best"]["layers"],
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


rule gop_6_train:
    input:
        train=EXAMPLES["train"],
    output:
        member=f"{GOP}/6_weights/member-{{number}}.npz",
    log:
        f"{GOP}/log/6_train-{{number}}.log",
    params:
        settings(
            split=SPLIT,
            **{name: G["best"][name] for name in ("network", "layers")},
            errors={name: G["best"][name] for name in ("learner_error_weight", "home_error_weight")},
        ),
        files,
    resources:
        mem_mb=4000,
    shell:
        step("gop.train")


rule gop_6_fit:
    input:
        **EXAMPLES,
        members=MEMBERS,
        acoustic_model=acoustic_model("gop"),
        detector=[] if G["detector"] else best_model(),
    output:
        model=f"{GOP}/6_weights/gop.npz",
        choices=f"{GOP}/6_weights/choices.json",
    log:
        f"{GOP}/log/6_fit.log",
    params:
        settings(
            **{name: G["best"][name] for name in ("network", "layers")},
            false_alarms={name: value for name, value in G["best"].items() if name.endswith(("_share", "_odds"))},
            reading=READING,
            detector=experiment.given_detector(),
        ),
        files,
    resources:
        mem_mb=2500,
    shell:
        step("gop.fit")


rule gop_6_test:
    input:
        model=f"{GOP}/6_weights/gop.npz",
        acoustic_model=acoustic_model("gop"),
        corpora=[aligned(name) for name in GOP_CORPORA],
        spoken=SPOKEN["test"],
    output:
        ratings=f"{GOP}/6_weights/command-{{part}}.jsonl",
    log:
        f"{GOP}/log/6_test-{{part}}.log",
    params:
        settings(**GOP_SOUNDS, checks=G["checks"], shards=G["shards"]),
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
