gop:
  # Rated learners. Natives to train on, split by speaker if a corpus has ten or more. Natives for the test alone.
  learners: [speechocean762]
  natives: [librispeech, cmu-arctic, eng-wcp-us, eng-play-it]
  unheard_natives: [kathleen]
  # Those of the natives who are British or Australian, and so do not say all of CMUdict's phones.
  commonwealth_natives: [eng-play-it]

  hmm:
    # Utterances of each native corpus, and the shortest so many of them for the flat start.
    utterances: 1200
    flat_utterances: 1500
    flat_passes: 5
    mixtures: 8
    # MAP adaptation on training speakers' sentences with at least this accuracy.
    adapt_accuracy: 8
    adapt_utterances: 1500
    prior_frames: 10

  paper:
    # own: our phone HMMs; pretrained: pocketsphinx's. See docs/gop.md for the variants.
    models: [own, own_warped, own_adapted, pretrained, pretrained_warped]
    # The model and the rating behind the metrics s1 to s4. best_on_dev takes the best S4 on development speakers.
    headline: best_on_dev
    aspect: accuracy
    # Utterances of each native corpus for the natives' statistics, and the least count of a context.
    natives: 400
    min_count: 20

  network:
    # One network for each fold of the training speakers, from all the others.
    folds: 4
    # At most so many utterances of each native corpus, and so many altered copies in all.
    utterances: 2500
    copies: 5000
    training:
      layers: [2, 3, 4]
      width: 256
      blocks: 2
      dropout: 0.25
      epochs: 4
      batch_frames: 800
      learning_rate: 0.002
      weight_decay: 0.1

  best:
    # Log weights of the alignment: leaving a word out, and the others of ReadingWeights in reading_graph.py.
    skip_weight: -5.0
    reading: {}
    # Besides the learners' sentences: utterances of each native corpus, and words cut from learners' and from natives'.
    natives: 500
    cut_words: 1200
    # Copies with noise, reverberation or 8 kHz sampling, which keep their ratings.
    degraded: 1000
    # Versions of each of those with errors planted in its text, and how much a learner's wrong phone counts.
    planted: 2
    learner_error_weight: 0.04
    # Recordings under another's text.
    wrong_sentences: 400
    wrong_words: 1200
    # False alarms allowed on development speakers: natives' words with a wrong phone, natives' words with an added
    # vowel, as many with an added consonant, and learners' sentences flagged as other words.
    accused_share: 0.025
    added_share: 0.0016
    flagged_share: 0.007
    # The log odds of being unsaid over which a word or two that the search left out are reported as skipped.
    skipped_odds: 0.0
    errors: {trees: 250, leaves: 31, learning_rate: 0.08, networks: 2, hidden: [64, 32], epochs: 8, weight_decay: 0.05}
    phone: {trees: 400, leaves: 31, learning_rate: 0.025, networks: 4, hidden: [64, 32], epochs: 8, weight_decay: 0.5}
    word: {trees: 120, leaves: 8, learning_rate: 0.05, networks: 2, hidden: [32], epochs: 10, weight_decay: 0.3}
    sentence: {trees: 200, leaves: 6, learning_rate: 0.04, networks: 3, hidden: [32], epochs: 40, weight_decay: 1.0}

  # Recordings in each check of `inritsu score`: natives, wrong texts, skipped words, 8 kHz and noise.
  checks: 250
  shards: 4
