"""Fujisawa, Minematsu and Nakagawa, §3: the weights under which a speaker is best understood."""
