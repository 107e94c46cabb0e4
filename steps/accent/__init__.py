"""Stages 2 to 7 of the accent recipe."""
