"""English text, pronunciations, syllables and forced alignment."""
