"""Inritsu's recipes. `inritsu run` drives this file, and so does plain `snakemake --cores N`."""

import sys
from functools import partial

from snakemake.utils import min_version

from inritsu.local import ENGLISH_RECIPES, RECIPES
from inritsu.local.experiment import Experiment, without_retired
from inritsu.utils.errors import InritsuError
from inritsu.utils.workflow.config import read_yaml
from inritsu.utils.workflow.events import announce_jobs
from inritsu.utils.workflow.rules import files, pass_on_forced, settings, step

min_version("9.0")

try:
    # Snakemake's own reader lets a repeated key pass.
    for path in workflow.configfiles:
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
FILLERS = ("phones_5_", "stress_5_decode_paper", "stress_6_test", "gop_5_paper", "gop_6_test", "habits_", "match_", "mora_")
for own in workflow.rules:
    if "_1_" in own.name:
        # Stage 1 goes first: it finds a bad corpus, and how many jobs there are.
        own.priority = 2
    else:
        own.priority = 0 if own.name.startswith(FILLERS) else 1


def lift_default_rate_limit():
    """Under a limit, each finished job leaves a timer that wakes the scheduler every second: half a core by the end."""
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if workflow.local_exec and limit and (limit.max_jobs, limit.timespan) == (100, 1):
        workflow.scheduler.job_rate_limiter = None


onstart:
    if notice := without_retired(config)[1]:
        print(notice, file=sys.stderr)
    lift_default_rate_limit()
    pass_on_forced(workflow.dag_settings)
    experiment.write_provenance()


rule all:
    default_target: True
    input:
        [TARGETS[recipe](experiment.stop_stage) for recipe in experiment.recipes],
