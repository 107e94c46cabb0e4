"""Models of English sounds: pocketsphinx's Gaussians, the frozen encoder, and the phone network over it."""
