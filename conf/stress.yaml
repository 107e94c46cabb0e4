stress:
  # Isolated words. Each speaker gets the paper's models, and is left out of one cross-speaker model.
  words: [eng-wcp-us, eng-play-it]
  # Native sentences, and learners' sentences with ratings: more training voices for the best system.
  sentences: [cmu-arctic, kathleen]
  learners: [speechocean762]

  paper:
    schemes: [simple, pos, str, pos_str, context]
    # A class with fewer syllables than this backs off.
    min_count: 10
    hsmm: {states: 4, mixtures: 1, iterations: 4, variance_floor: 0.01, duration_variance_floor: 1.0}

  best:
    scheme: pos
    min_count: 30
    hsmm: {states: 4, mixtures: 4, iterations: 2, variance_floor: 0.01, duration_variance_floor: 1.0}
    # The HSMM trains on at most this many words; the rescorer takes them all.
    hsmm_words: 4000
    rescorer: {trees: 200, leaves: 31, learning_rate: 0.1, networks: 3, hidden: [96, 48], epochs: 12, weight_decay: 0.03}
    # Altered copies to train on, as utterances of each corpus.
    restressed: {words: 1200, sentences: 200}
    degraded: {words: 700, sentences: 200}
    # The duration weights that stage 6 tries, each with the paper's 16 stream weights.
    phi: [0, 1, 2, 4, 8, 16]

  # Test words of each corpus to hear with moved stress, at 8 kHz and in noise.
  altered_test_words: 300
