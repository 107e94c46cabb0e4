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
    # The local classifiers.
    boundary: {trees: 250, leaves: 16, learning_rate: 0.05, networks: 3, hidden: [64], epochs: 15, weight_decay: 0.3}
    accent: {trees: 120, leaves: 12, learning_rate: 0.08, networks: 2, hidden: [48], epochs: 15, weight_decay: 0.3}
    # The networks over the whole utterance, and how many of each are averaged.
    boundary_network: {width: 64, blocks: 4, dropout: 0.2, epochs: 3, batch_morae: 600, learning_rate: 0.004, weight_decay: 0.1}
    accent_network: {width: 64, blocks: 2, dropout: 0.1, epochs: 6, batch_morae: 600, learning_rate: 0.004, weight_decay: 0.1}
    networks: 2
    # Varied copies of each sentence's pitch. Of the words: about so many copies in all, and so many synthetic tunes.
    copies: 25
    word_copies: 6000
    word_tunes: 2500
