"""The hidden semi-Markov engine. It knows no language."""
