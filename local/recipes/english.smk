"""English corpora: alignments in stage 3, and the acoustic model."""

ALIGNMENT = {"align": C["align"], "lexicon": experiment.resource(C["lexicon"])}

ALIGNED = f"data/{{corpus}}/3_align/shards-{experiment.key(ANALYSIS, ALIGNMENT)}/{{shard}}.jsonl"


def aligned(corpus):
    return f"data/{corpus}/3_align/{experiment.key(data_key(corpus), ANALYSIS, ALIGNMENT)}/index.json"


def english_targets(corpora, stage):
    return [(data_dir, featured, aligned)[stage - 1](corpus) for corpus in corpora]


rule english_3_align:
    input:
        features=FEATURES,
    output:
        alignments=ALIGNED,
    log:
        f"data/{{corpus}}/log/3_align-{experiment.key(ANALYSIS, ALIGNMENT)}-{{shard}}.log",
    params:
        settings(**ANALYSIS, **ALIGNMENT, shard=shard_list),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.align")


rule english_3_collect:
    input:
        features=shard_files(FEATURES),
        alignments=shard_files(ALIGNED),
    output:
        index="data/{corpus}/3_align/{key}/index.json",
    log:
        "data/{corpus}/log/3_collect-{key}.log",
    params:
        settings(max_failed_share=C["max_failed_share"]),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.collect_alignments")


def acoustic_model(recipe):
    """Each recipe has its own copy, so its models outlive a change of the one that it came from."""
    return f"{experiment.directory(recipe)}/4_train/phones.onnx"


for recipe in filter(ENGLISH_RECIPES.__contains__, experiment.with_prerequisites()):
    own_model = experiment.own_acoustic_model()

    rule:
        name:
            f"{recipe}_4_acoustic_model"
        input:
            own=own_model or [],
        output:
            model=acoustic_model(recipe),
        log:
            f"{experiment.directory(recipe)}/log/4_acoustic_model.log",
        params:
            # The shipped file counts by its hash, since an install changes its date and its place.
            settings(shipped=None if own_model else experiment.shipped_acoustic_hash),
            files,
        resources:
            mem_mb=1000,
        shell:
            step("corpus.acoustic_model")
