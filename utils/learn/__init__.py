"""Splits, statistics and scikit-learn models kept as plain arrays."""
