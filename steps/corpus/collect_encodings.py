"""The end of stage 2 for the encoder: list a corpus's archives."""

from __future__ import annotations

from ...utils.formats.atomic import write_json
from ...utils.workflow.job import Job, run_job


def main(job: Job) -> None:
    archives = [str(path) for path in job.inputs["encodings"]]
    write_json(job.output("index"), {"corpus": job.wildcards["corpus"], "archives": archives})


if __name__ == "__main__":
    run_job(main)
