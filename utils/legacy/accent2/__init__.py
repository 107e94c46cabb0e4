"""The accent model of format 2: rankers and time-delay networks in numpy, and local classifiers."""
