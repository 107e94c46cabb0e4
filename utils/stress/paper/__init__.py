"""Fujisawa, Minematsu and Nakagawa, §2: syllable HSMMs over three streams."""
