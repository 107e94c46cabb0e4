"""Judge whether two takes of a word have the same stress."""

MATCH = experiment.directory("match")
M = C["match"]
MATCH_CORPORA = [name for name in STRESS_CORPORA if name not in S["home"]]
PAIR_SETTINGS = {
    **ANALYSIS,
    **ALIGNMENT,
    "split": SPLIT,
    **{name: M[name] for name in ("shifted_words", "degraded_words")},
    **ROLES,
}
PAIRS = f"data/pairs/3_pairs/{experiment.key(PAIR_SETTINGS, list(map(aligned, MATCH_CORPORA)))}"
LISTENING = {"lexicon": ALIGNMENT["lexicon"], "allow_commands": C["allow_commands"], "rater": experiment.shipped_rater_hash}

TARGETS["match"] = lambda stage: {
    3: [f"{PAIRS}/pairs.jsonl"],
    4: [f"{MATCH}/4_train/variances.json"],
    5: [f"{MATCH}/5_decode/scores.jsonl"],
    6: [f"{MATCH}/6_weights/command.jsonl"],
    7: [f"{MATCH}/7_tables/metrics.json"],
}.get(stage) or english_targets(MATCH_CORPORA, stage)


rule match_3_pairs:
    input:
        corpora=[aligned(name) for name in MATCH_CORPORA],
    output:
        pairs=f"{PAIRS}/pairs.jsonl",
    log:
        f"{PAIRS}/3_pairs.log",
    params:
        settings(**PAIR_SETTINGS),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("match.make_pairs")


rule match_4_variances:
    input:
        corpora=[aligned(name) for name in S["words"]],
    output:
        variances=f"{MATCH}/4_train/variances.json",
    log:
        f"{MATCH}/log/4_variances.log",
    params:
        settings(**limits("framed_words"), split=SPLIT),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("match.variances")


rule match_5_decode:
    input:
        acoustic_model=acoustic_model("match"),
        pairs=f"{PAIRS}/pairs.jsonl",
        variances=f"{MATCH}/4_train/variances.json",
        paper=[paper_model(name, M["scheme"]) for name in S["words"]],
        detector=best_model(),
    output:
        scores=f"{MATCH}/5_decode/scores.jsonl",
    log:
        f"{MATCH}/log/5_decode.log",
    params:
        settings(**LISTENING, words=S["words"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("match.decode")


rule match_6_thresholds:
    input:
        scores=f"{MATCH}/5_decode/scores.jsonl",
        detector=best_model(),
        acoustic_model=acoustic_model("match"),
    output:
        model=f"{MATCH}/6_weights/match.npz",
        verdicts=f"{MATCH}/6_weights/verdicts.jsonl",
        rules=f"{MATCH}/6_weights/rules.jsonl",
    log:
        f"{MATCH}/log/6_thresholds.log",
    params:
        settings(min_speaker_pairs=M["min_speaker_pairs"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("match.thresholds")


rule match_6_test:
    input:
        pairs=f"{PAIRS}/pairs.jsonl",
        model=f"{MATCH}/6_weights/match.npz",
    output:
        answers=f"{MATCH}/6_weights/command.jsonl",
    log:
        f"{MATCH}/log/6_test.log",
    params:
        settings(**LISTENING),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("match.check")


rule match_7_tables:
    input:
        pairs=f"{PAIRS}/pairs.jsonl",
        variances=f"{MATCH}/4_train/variances.json",
        verdicts=f"{MATCH}/6_weights/verdicts.jsonl",
        rules=f"{MATCH}/6_weights/rules.jsonl",
        answers=f"{MATCH}/6_weights/command.jsonl",
        eye_answers=M["eye_answers"],
    output:
        metrics=f"{MATCH}/7_tables/metrics.json",
    log:
        f"{MATCH}/log/7_tables.log",
    params:
        settings(synthetic=experiment.synthetic(MATCH_CORPORA), eye_pairs=M["eye_pairs"], seed=C["seed"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("match.tables")
