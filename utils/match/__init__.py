"""Whether two takes of a word have the same stress."""
