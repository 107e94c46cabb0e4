"""Synthesis of the demo corpora."""

# Each corpus's module, whose `synthesise(name, directory)` returns its utterances.
DEMO_CORPORA = {
    "demo-words-a": "english",
    "demo-words-b": "english",
    "demo-sentences": "english",
    "demo-learners": "english",
}
