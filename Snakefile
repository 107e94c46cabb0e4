"""Inritsu's recipes. `inritsu run` drives this file, and so does plain `snakemake --cores N`."""

import sys
from functools import partial

from snakemake.utils import min_version

from inritsu.local import ENGLISH_RECIPES, RECIPES
from inritsu.local.experiment import Experiment, without_retired
from inritsu.utils.errors import InritsuError
from inritsu.utils.workflow import internals
from inritsu.utils.workflow.config import read_yaml
from inritsu.utils.workflow.events import announce, announce_jobs
from inritsu.utils.workflow.rules import files, pass_on_forced, settings, step

min_version("9.0")

try:
    # Snakemake's own reader lets a repeated key pass.
    for path in internals.config_files(workflow):
        read_yaml(Path(path))
    experiment = Experiment(config)
    experiment.check_corpora()
except InritsuError as error:
    sys.exit(f"error: {error}")

announce_jobs(workflow)

C = experiment.config
# Each recipe adds a function from a stage number to the files that end that stage.
TARGETS = {}


include: "local/recipes/corpus.smk"
include: "local/recipes/english.smk"
include: "local/recipes/japanese.smk"


for recipe in experiment.with_prerequisites():

    include: f"local/recipes/{recipe}.smk"


# Nothing long waits for these, so they are kept to fill the cores beside the long chains of other jobs.
FILLERS = ("habits_", "match_", "mora_", "phones_5_", "stress_5_decode_paper", "gop_5_paper", "gop_6_test")
FILLERS += ("accent_4_acoustic", "accent_5_", "accent_6_alpha")
# Stage 1 goes first: it finds a bad corpus, and how many jobs there are.
internals.set_priorities(workflow, lambda name: 2 if "_1_" in name else 0 if name.startswith(FILLERS) else 1)


onstart:
    if notice := without_retired(config)[1]:
        print(notice, file=sys.stderr)
    announce()
    internals.lift_default_rate_limit(workflow)
    pass_on_forced(internals.forced_rules(workflow))
    experiment.write_settings()


rule all:
    default_target: True
    input:
        [TARGETS[recipe](experiment.stop_stage) for recipe in experiment.recipes],
