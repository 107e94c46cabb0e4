accent:
  # Sentences with manual labels, for the CRFs; and more from another domain, only to test on.
  text: [jsut-label]
  other_text: [ita-corpus]
  split: {dev: 0.08, test: 0.12}
  # Recordings with manual labels, such as `jsut`. The first is the test speaker of the paper's experiment, and
  # any others train its speaker-open model. Where they are missing, the voices below read the text instead.
  speech: []
  test_voice: nitech_jp_atr503_m001.htsvoice
  training_voices:
    - mei_normal.htsvoice
    - takumi_normal.htsvoice
    - tohoku-f01-neutral.htsvoice
    - takumi_happy.htsvoice
    - tohoku-f01-happy.htsvoice
  # The test speaker's sentences, and how many of the training sentences each training voice reads.
  counts: {train: 450, dev: 60, test: 100, per_voice: 150}
  # Real voices: isolated words with an `accent` label, and sentences without labels, split by speaker.
  words: [tofugu]
  sentences: [pjs, common-voice-ja]
  speakers: {dev: 0.2, test: 0.3}

  paper:
    crf: {l1: 0.0, l2: 1.0, iterations: 60}
    # A file in conf/questions, or a path.
    questions: japanese.yaml
    acoustic: {states: 5, mdl_factor: 1.0, min_occupancy: 10, variance_floor: 0.01, monophone_rounds: 2, context_rounds: 2}
    phrasings: 10
    sequences: 50
    alphas: [0.0001, 0.001, 0.004, 0.01, 0.016, 0.025, 0.04, 0.063, 0.1, 0.25, 1, 10]
    betas: [0.01, 0.1, 0.25, 0.5, 1, 2, 10, 1000]
    clusters: 256

  best:
    # A second accent dictionary for the type CRF: kanjium, a file in its format, or null.
    dictionary: kanjium
    crf: {l1: 0.03, l2: 0.7, iterations: 70}
    # Of spectrum, aperiodicity and F0, when the HSMMs rescore the best CRFs' candidates.
    stream_weights: [0.05, 0.05, 1.0]
    # What a phrase of each kind counts for in the ear's training. Raise `speech` if yours is real.
    weights: {speech: 0.3, words: 1.0, sentences: 2.0}
    ear: {trees: 250, leaves: 24, learning_rate: 0.08, networks: 4, hidden: [96, 32], epochs: 14, weight_decay: 0.1}
    # The text model's labels of real sentences are learnt from where it is this sure.
    confident: 0.7
    # Training recordings to learn from again with noise, reverberation or 8 kHz sampling.
    degraded: 900
    # The audio gets the most weight that spoils no more than this share of certain development phrases.
    max_spoilt: 0.04
    # Test words to hear again at 8 kHz and in noise.
    altered_test_words: 400
