"""Models of English sounds: the `phones` network, and pocketsphinx's Gaussians."""
