"""Detection of the stressed syllable."""
