"""Find which cues a speaker marks stress with."""

HABITS = experiment.directory("habits")
H = C["habits"]
HABITS_CORPORA = list(dict.fromkeys(STRESS_CORPORA + H["speakers"]))
EQUAL_WORDS = min(H["equal_words"], H["min_words"], H["max_words"])
HABITS_SPEAKERS = {
    "split": SPLIT,
    **ROLES,
    **{name: H[name] for name in ("speakers", "max_words")},
    "equal_words": EQUAL_WORDS,
}
PLANTED = {f"{cue}_test": H["planted"]["speakers"] * H["planted"]["words"] for cue in ("pitch", "power", "duration")}
DEGRADED_PLANTED = {
    f"{cue}+{condition}_test": H["planted"]["degraded_speakers"] * H["planted"]["words"]
    for cue in ("pitch", "power", "duration")
    for condition in ("8khz", "snr20", "snr10")
}
HABITS_GRIDS = [f"{HABITS}/6_weights/grid/{corpus}.npz" for corpus in S["words"]]

TARGETS["habits"] = lambda stage: {
    4: [f"{HABITS}/4_train/habits.npz"],
    5: [f"{HABITS}/5_decode/cue_scores.npz"],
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
            align=C["align"],
            **{name: H[name] for name in ("min_words", "bootstrap")},
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.train")


rule habits_5_decode:
    input:
        acoustic_model=acoustic_model("habits"),
        model=f"{HABITS}/4_train/habits.npz",
        held_out=f"{HABITS}/4_train/held_out.npz",
        corpora=[aligned(name) for name in HABITS_CORPORA],
        planted=[
            altered(name, encode=False, **counts)
            for name in S["words"]
            for counts in (PLANTED, DEGRADED_PLANTED)
            if any(counts.values())
        ],
    output:
        scores=f"{HABITS}/5_decode/cue_scores.npz",
    log:
        f"{HABITS}/log/5_decode.log",
    params:
        settings(**HABITS_SPEAKERS, planted_words=H["planted"]["words"]),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("habits.decode")


rule habits_6_grid:
    input:
        models=[paper_model("{corpus}", scheme) for scheme in H["schemes"]],
        corpora=[aligned(name) for name in HABITS_CORPORA],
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
        scores=f"{HABITS}/5_decode/cue_scores.npz",
    output:
        model=f"{HABITS}/6_weights/habits.npz",
        profiles=f"{HABITS}/6_weights/profiles.jsonl",
    log:
        f"{HABITS}/log/6_optimise.log",
    params:
        settings(equal_words=EQUAL_WORDS),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("habits.optimise")


rule habits_6_halves:
    input:
        model=f"{HABITS}/6_weights/habits.npz",
        scores=f"{HABITS}/5_decode/cue_scores.npz",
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
