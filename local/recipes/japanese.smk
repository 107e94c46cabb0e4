"""Stages 1 and 3 for Japanese corpora."""

JAPANESE_ALIGNED = f"data/{{corpus}}/3_align/moras-{experiment.key(ANALYSIS)}/{{shard}}.jsonl"
MELODIES = JAPANESE_ALIGNED.replace(".jsonl", ".npz")


def mora_aligned(corpus):
    return f"data/{corpus}/3_moras/{experiment.key(data_key(corpus), ANALYSIS)}/index.json"


def japanese_targets(corpora, stage):
    return [(data_dir, featured, mora_aligned)[stage - 1](corpus) for corpus in corpora]


rule japanese_1_synthesise:
    output:
        listing="data/{corpus}/voice-{key}/wav.scp",
    log:
        "data/{corpus}/log/1_synthesise-{key}.log",
    params:
        settings(spec=lambda w: experiment.syntheses[w.corpus]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("japanese.synthesise")


rule japanese_3_align:
    input:
        features=FEATURES,
    output:
        alignments=JAPANESE_ALIGNED,
        melodies=MELODIES,
    log:
        f"data/{{corpus}}/log/3_moras-{experiment.key(ANALYSIS)}-{{shard}}.log",
    params:
        settings(**ANALYSIS, shard=shard_list),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("japanese.align")


rule japanese_3_collect:
    input:
        features=shard_files(FEATURES),
        alignments=shard_files(JAPANESE_ALIGNED),
        archives=shard_files(MELODIES),
    output:
        index="data/{corpus}/3_moras/{key}/index.json",
    log:
        "data/{corpus}/log/3_collect-{key}.log",
    params:
        settings(max_failed_share=C["max_failed_share"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.collect_alignments")
