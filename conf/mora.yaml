mora:
  # Read sentences, for boundaries. Isolated words with an `accent` label, for accent types.
  sentences: [pjs, common-voice-ja]
  words: [tofugu]
  # Sentences with dependencies, for B1 to B3.
  parsed: [ita-corpus]
  # A listed corpus that has no audio is read by these voices. The first one trains the models.
  voices: [nitech_jp_atr503_m001.htsvoice, mei_normal.htsvoice]
  # How many training sentences each further voice reads, besides the test sentences.
  speaker_open_sentences: 50
  # Shares of the sentences, by whole speakers.
  speakers: {dev: 0.2, test: 0.3}

  paper:
    shapes: 9
    points: 10
    voiceless_share: 0.1
    windows: [1, 2, 3, 4]
    states: [2, 3, 4, 6]
    iterations: 8

  best:
    folds: 5
    boundary: {trees: 250, leaves: 16, learning_rate: 0.05, networks: 3, hidden: [64], epochs: 15, weight_decay: 0.3}
    accent: {trees: 120, leaves: 12, learning_rate: 0.08, networks: 2, hidden: [48], epochs: 15, weight_decay: 0.3}
