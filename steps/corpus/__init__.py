"""Stages 1 to 3, which experiments share."""
