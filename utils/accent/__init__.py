"""Accent phrases and types from text and audio."""
