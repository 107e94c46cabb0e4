"""What a learner is told of a word or a phrase, in any language."""

RIGHT, WRONG, UNSURE, SKIPPED = "right", "wrong", "unsure", "skipped"
