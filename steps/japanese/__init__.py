"""Stages 1 and 3 for Japanese corpora."""
