"""The acoustic model that pocketsphinx carries, scored with true log-likelihoods."""
