"""Boundaries and accent types from the pitch of each mora."""
