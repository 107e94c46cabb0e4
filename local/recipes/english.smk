"""English corpora: the encoder's states in stage 2, then alignments and altered copies in stage 3."""

ALIGNMENT = {"align": C["align"], "lexicon": experiment.resource(C["lexicon"])}

ALIGNED = f"data/{{corpus}}/3_align/shards-{experiment.key(ANALYSIS, ALIGNMENT)}/{{shard}}.jsonl"
ENCODED = f"data/{{corpus}}/2_encoder/{experiment.key(ANALYSIS)}/{{shard}}.npz"


def encoded(corpus):
    return f"data/{corpus}/2_encoder/{experiment.key(data_key(corpus), ANALYSIS)}.json"


def aligned(corpus):
    return f"data/{corpus}/3_align/{experiment.key(data_key(corpus), ANALYSIS, ALIGNMENT)}/index.json"


ALTERATIONS = {}


def readers_among(corpus):
    return [name for name in C["stress"]["readers"] if name == corpus]


def altered(corpus, encode=True, **counts):
    """Altered copies of a corpus. `moved_test=50` asks for 50 test utterances with moved stress.

    Call it while the rules are read, not from an input function: a cluster job reads them again, and must find its key.
    """
    key = experiment.key(aligned(corpus), SPLIT, counts, readers_among(corpus), encode)
    ALTERATIONS[key] = {"counts": counts, "encode": encode}
    return f"data/{corpus}/3_altered/{key}/index.json"


def english_targets(corpora, stage):
    return [(data_dir, featured, aligned)[stage - 1](corpus) for corpus in corpora]


rule english_2_encode:
    input:
        features=FEATURES,
    output:
        encodings=ENCODED,
    log:
        f"data/{{corpus}}/log/2_encoder-{experiment.key(ANALYSIS)}-{{shard}}.log",
    params:
        settings(allow_commands=C["allow_commands"], shard=shard_list),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.encode")


rule english_2_collect:
    input:
        encodings=shard_files(ENCODED),
    output:
        index="data/{corpus}/2_encoder/{key}.json",
    log:
        "data/{corpus}/log/2_collect_encoder-{key}.log",
    params:
        settings(),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.collect_encodings")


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


rule english_3_alter:
    input:
        index=lambda w: aligned(w.corpus),
    output:
        index="data/{corpus}/3_altered/{key}/index.json",
    log:
        "data/{corpus}/log/3_alter-{key}.log",
    params:
        settings(
            **ANALYSIS,
            **ALIGNMENT,
            split=SPLIT,
            readers=lambda w: readers_among(w.corpus),
            counts=lambda w: ALTERATIONS[w.key]["counts"],
            encode=lambda w: ALTERATIONS[w.key]["encode"],
        ),
        files,
    resources:
        mem_mb=1500,
    shell:
        step("corpus.alter")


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
