"""Stages 4 to 7 of the mora recipe."""
