"""Synthesis of the demo corpora."""

# English speech, made by espeak-ng.
DEMO_CORPORA = ("demo-words-a", "demo-words-b", "demo-sentences", "demo-learners")
# Japanese text, which a recipe has an HTS voice read.
DEMO_TEXTS = ("demo-ja-sentences", "demo-ja-words")
