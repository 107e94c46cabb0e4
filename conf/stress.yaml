stress:
  # Isolated words. Each speaker gets the paper's models, and is left out of one cross-speaker model.
  words: [eng-wcp-us, eng-play-it]
  # Native sentences, and learners' sentences with ratings: more training voices for the best system.
  sentences: [cmu-arctic, kathleen]
  learners: [speechocean762]
  # Many natives' sentences, split by speaker.
  readers: [librispeech]

  paper:
    schemes: [simple, pos, str, pos_str, context]
    # A class with fewer syllables than this backs off.
    min_count: 10
    hsmm: {states: 4, mixtures: 1, iterations: 4, variance_floor: 0.01, duration_variance_floor: 1.0}

  best:
    scheme: pos
    min_count: 30
    hsmm: {states: 4, mixtures: 4, iterations: 2, variance_floor: 0.01, duration_variance_floor: 1.0}
    # The HSMM trains on at most this many words; the rescorer takes all of words and sentences.
    hsmm_words: 4000
    rescorer: {trees: 200, leaves: 31, learning_rate: 0.1, networks: 3, hidden: [96, 48], epochs: 12, weight_decay: 0.03}
    # One network for each fold of the learners and readers, from all the others.
    network: {layers: [2, 3, 4], folds: 5, width: 128, dropout: 0.65, epochs: 10, batch_words: 128, learning_rate: 0.002, weight_decay: 1.0}
    # What a word counts for in the networks' training, where a plain one counts 1.
    counts_as: {disputed: 15.0, restressed_native: 0.4, restressed_learner: 0.6}
    # Allowed on unheard speakers, as shares of the words that nobody objects to. False alarms gather on a few
    # speakers, so the rate for 125 others has a standard error of 0.009: 0.035 is what keeps it under 0.05.
    verdict: {natives_accused: 0.017, learners_accused: 0.035, learners_misplaced: 0.02, learners_not_right: 0.12}
    # Altered copies to train on, as utterances of each corpus.
    restressed: {words: 1200, sentences: 200, readers: 120, learners: 700}
    degraded: {words: 500, sentences: 150, readers: 60, learners: 200}
    # Words cut out of their sentences, which lend more voices to words said alone.
    cut: {sentences: 0, readers: 1200, learners: 1500}
    # The duration weights that stage 6 tries, each with the paper's 16 stream weights.
    phi: [0, 1, 2, 4, 8, 16]

  # Test words of each corpus to hear with moved stress, at 8 kHz, in noise and under another text.
  altered_test_words: 300
