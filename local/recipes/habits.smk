"""Find which cues a speaker marks stress with."""

HABITS = experiment.directory("habits")
H = C["habits"]
HABITS_CORPORA = list(dict.fromkeys(STRESS_CORPORA + H["speakers"]))
EQUAL_WORDS = min(H["equal_words"], H["min_words"] or H["max_words"], H["max_words"])
HABITS_SPEAKERS = {
    "split": SPLIT,
    **ROLES,
    **{name: H[name] for name in ("speakers", "max_words")},
    "equal_words": EQUAL_WORDS,
}
SECOND_PITCH = f"{HABITS}/5_decode/second_pitch.npz"
CUE_SCORES = [f"{HABITS}/5_decode/cue_scores-{part}.npz" for part in range(H["shards"])]
HABITS_GRIDS = [f"{HABITS}/6_weights/grid/{corpus}.npz" for corpus in S["words"]]

TARGETS["habits"] = lambda stage: {
    4: [f"{HABITS}/4_train/habits.npz"],
    5: CUE_SCORES,
    6: [f"{HABITS}/6_weights/habits.npz", f"{HABITS}/6_weights/halves.jsonl", *HABITS_GRIDS],
    7: [f"{HABITS}/7_tables/metrics.json"],
}.get(stage) or english_targets(HABITS_CORPORA, stage)


rule habits_4_train:
    input:
        corpora=[aligned(name) for name in S["words"] + S["sentences"]],
    output:
        model=f"{HABITS}/4_train/habits.npz",
        held_out=f"{HABITS}/4_train/held_out.npz",
    log:
        f"{HABITS}/log/4_train.log",
    params:
        settings(
            **limits("framed_words"),
            split=SPLIT,
            features=C["features"],
            bootstrap=H["bootstrap"],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.train")


rule habits_5_second_pitch:
    input:
        corpora=[aligned(name) for name in HABITS_CORPORA],
    output:
        pitch=SECOND_PITCH,
    log:
        f"{HABITS}/log/5_second_pitch.log",
    params:
        settings(**HABITS_SPEAKERS, allow_commands=C["allow_commands"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.second_pitch")


rule habits_5_decode:
    input:
        acoustic_model=acoustic_model("habits"),
        model=f"{HABITS}/4_train/habits.npz",
        held_out=f"{HABITS}/4_train/held_out.npz",
        corpora=[aligned(name) for name in HABITS_CORPORA],
        pitch=SECOND_PITCH,
    output:
        scores=f"{HABITS}/5_decode/cue_scores-{{part}}.npz",
    log:
        f"{HABITS}/log/5_decode-{{part}}.log",
    params:
        settings(
            **HABITS_SPEAKERS,
            **{name: H[name] for name in ("planted", "shards")},
            allow_commands=C["allow_commands"],
            lexicon=ALIGNMENT["lexicon"],
            rater=experiment.shipped_rater_hash,
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.decode")


rule habits_6_grid:
    input:
        models=[paper_model("{corpus}", scheme) for scheme in H["schemes"]],
        corpora=[aligned(name) for name in HABITS_CORPORA],
        pitch=SECOND_PITCH,
    output:
        counts=f"{HABITS}/6_weights/grid/{{corpus}}.npz",
    log:
        f"{HABITS}/log/6_grid-{{corpus}}.log",
    params:
        settings(**HABITS_SPEAKERS),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.grid")


rule habits_6_optimise:
    input:
        model=f"{HABITS}/4_train/habits.npz",
        scores=CUE_SCORES,
        halves=f"{HABITS}/6_weights/halves.jsonl",
    output:
        model=f"{HABITS}/6_weights/habits.npz",
        profiles=f"{HABITS}/6_weights/profiles.jsonl",
    log:
        f"{HABITS}/log/6_optimise.log",
    params:
        settings(equal_words=EQUAL_WORDS, **{name: H[name] for name in ("min_words", "least_agreement")}),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("habits.optimise")


rule habits_6_halves:
    input:
        model=f"{HABITS}/4_train/habits.npz",
        scores=CUE_SCORES,
    output:
        halves=f"{HABITS}/6_weights/halves.jsonl",
    log:
        f"{HABITS}/log/6_halves.log",
    params:
        settings(**H["halves"], seed=C["seed"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("habits.halves")


rule habits_7_tables:
    input:
        model=f"{HABITS}/6_weights/habits.npz",
        profiles=f"{HABITS}/6_weights/profiles.jsonl",
        grids=HABITS_GRIDS,
        halves=f"{HABITS}/6_weights/halves.jsonl",
    output:
        metrics=f"{HABITS}/7_tables/metrics.json",
    log:
        f"{HABITS}/log/7_tables.log",
    params:
        settings(synthetic=experiment.synthetic(HABITS_CORPORA), equal_words=EQUAL_WORDS),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("habits.tables")
