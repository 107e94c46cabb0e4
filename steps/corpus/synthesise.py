"""Stage 1 of the demo: synthesise a corpus."""

from __future__ import annotations

import importlib

from ...local import demo
from ...utils.formats.kaldi import write_data_dir
from ...utils.workflow.job import Job, run_job


def main(job: Job) -> None:
    name, directory = job.wildcards["corpus"], job.output("listing").parent
    module = importlib.import_module(f"{demo.__name__}.{demo.DEMO_CORPORA[name]}")
    write_data_dir(directory, module.synthesise(name, directory))


if __name__ == "__main__":
    run_job(main)
