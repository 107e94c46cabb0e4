"""Training and measuring the English acoustic model. `english.acoustic.model` runs it."""
