"""Which cues a speaker marks stress with."""
