"""Configuration and the plumbing between Snakemake and the stage scripts."""
