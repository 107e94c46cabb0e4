"""Stage 1 of every recipe. A cache folder is named for all that its contents depend on."""

from inritsu.local.demo import DEMO_CORPORA
from inritsu.utils.formats.text import read_json


wildcard_constraints:
    corpus=r"[^/]+",
    key=r"[0-9a-f]{12}",
    shard=r"[0-9a-f]{12}",


def data_settings(corpus):
    shared = {name: C[name] for name in ("subset", "shard_size", "max_failed_share", "allow_commands")}
    return {**vars(experiment.corpus(corpus)), **shared}


def data_key(corpus):
    return experiment.key(data_settings(corpus))


def data_dir(corpus):
    return f"data/{corpus}/1_data/{data_key(corpus)}/shards.json"


def shard_files(pattern):
    """An input function: `pattern` for each shard of the job's corpus, known once stage 1 has run."""

    def find(wildcards):
        listing = checkpoints.corpus_1_data.get(corpus=wildcards.corpus, key=data_key(wildcards.corpus)).output.shards
        return expand(pattern, corpus=wildcards.corpus, shard=read_json(Path(listing)))

    return find


def shard_list(wildcards):
    """Not a rule's input: a shard's name already says what is in it, and its date must not matter."""
    return f"data/{wildcards.corpus}/shards/{wildcards.shard}.jsonl"


def demo_audio(wildcards):
    synthesised = wildcards.corpus in DEMO_CORPORA and wildcards.corpus not in C["own_corpora"]
    return [experiment.corpus(wildcards.corpus).root + "/wav.scp"] if synthesised else []


rule demo_1_synthesise:
    output:
        listing="data/{corpus}/audio-{key}/wav.scp",
    log:
        "data/{corpus}/log/1_synthesise-{key}.log",
    params:
        settings(),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.synthesise")


checkpoint corpus_1_data:
    input:
        audio=demo_audio,
    output:
        shards="data/{corpus}/1_data/{key}/shards.json",
    log:
        "data/{corpus}/log/1_data-{key}.log",
    params:
        settings(corpus=lambda w: data_settings(w.corpus), shard_dir=lambda w: f"data/{w.corpus}/shards"),
        files,
    resources:
        mem_mb=1000,
    shell:
        step("corpus.prepare")
