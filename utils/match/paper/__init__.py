"""Fujisawa, Minematsu and Nakagawa: DP matching as a judge of equal stress."""
