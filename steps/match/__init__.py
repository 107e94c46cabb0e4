"""Stages 3 to 7 of the match recipe."""
