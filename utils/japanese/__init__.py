"""Japanese text, morae, labels, alignment and synthesis."""
