gop:
  # Rated learners. Natives for the phone HMMs and the statistics. Natives kept for the test alone.
  learners: [speechocean762]
  natives: [cmu-arctic, eng-wcp-us, eng-play-it]
  unheard_natives: [kathleen]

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
    # The model and the rating behind the metrics s1 to s4.
    headline: pretrained_warped
    aspect: accuracy
    min_count: 20

  best:
    # The log weight of leaving a word out, for the word and for each of its phones.
    skip_weight: -5.0
    # Besides the learners' sentences: utterances of each native corpus, words cut from sentences, and wrong texts.
    natives: 500
    cut_words: 1200
    wrong_sentences: 400
    wrong_words: 1200
    # Copies with noise, reverberation or 8 kHz sampling, which keep their ratings.
    degraded: 1000
    # The share of held-out training sentences that may be flagged as other words.
    flagged_share: 0.007
    phone: {trees: 200, leaves: 24, learning_rate: 0.06, networks: 2, hidden: [64, 32], epochs: 6, weight_decay: 0.1}
    word: {trees: 120, leaves: 8, learning_rate: 0.05, networks: 2, hidden: [32], epochs: 10, weight_decay: 0.3}
    sentence: {trees: 200, leaves: 6, learning_rate: 0.04, networks: 3, hidden: [32], epochs: 40, weight_decay: 1.0}

  # Recordings in each check of `inritsu score`: natives, wrong texts, skipped words, 8 kHz and noise.
  checks: 250
  shards: 4
