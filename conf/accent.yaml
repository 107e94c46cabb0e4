accent:
  # Sentences with manual labels, for the text models; and more from another domain, only to test on. Each corpus of
  # `text` is a source. The paper's system and the synthetic voices use the first.
  text: [jsut-label, rohan4600]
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
  # Impulse responses and background noise: an open corpus, a folder of audio files, or null.
  rooms: air-rooms
  noise: noise
  # A file with one of these in its name is kept from training.
  held_out_surroundings: {dev: [], test: [lecture, kitchen, coffee-shop, boat]}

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
    # A second accent dictionary: kanjium, a file in its format, or null.
    dictionary: kanjium
    text:
      # Besides the words of the training sentences, so many of the dictionary's are learnt, and count for so much.
      dictionary_words: 8000
      dictionary_weight: 0.5
      # What a sentence of everyday_readings.txt or everyday_accents.txt counts for, or 0.
      everyday_weight: 3.0
      readings: {members: 1, width: 0, epochs: 5, learning_rate: 0.1, dropout: 0.3, least_count: 1}
      boundaries: {members: 3, width: 20, epochs: 5, learning_rate: 0.03, dropout: 0.5, least_count: 3, least_embedded: 20}
      types: {members: 3, width: 24, epochs: 5, learning_rate: 0.03, dropout: 0.4, noise: 0.02, least_count: 3, least_embedded: 24}
    # The boundary CRF of --audio-only.
    crf: {l1: 0.03, l2: 0.7, iterations: 70}
    # When the HSMMs rescore the best text model's candidates, stage 6 weights spectrum and aperiodicity by one of these
    # against F0. Three stream_weights, for those three streams, replace the choice.
    spectral_weights: [0.01, 0.05, 0.25]
    stream_weights: null

    # The acoustic model has one network for each fold of the real speakers.
    folds: 5
    network: {width: 64, blocks: 4, dropout: 0.08, epochs: 6, batch_morae: 600, learning_rate: 0.004, weight_decay: 0.1}
    # What a phrase of each kind counts for. Raise `speech` if yours is real.
    weights: {speech: 0.6, words: 1.0, sentences: 1.0}
    # Augmentation: variations of each recording's pitch; synthetic tunes in all, of which `short` are over the short
    # phrases and `textbook` give each mora one level; and recordings heard again in rooms and noise.
    copies: {speech: 3, words: 5, sentences: 12}
    tunes: {sentences: 5000, words: 4000, short: 1000, textbook: 10000}
    degraded: 3200
    # Phrases said alone by the training voices, most with a type at random.
    short_phrases: 700
    # The detector of warnings. Each cause may warn of this share of the development recordings.
    troubles: {epochs: 10, false_warnings: 0.012}
    # A phrase of a real sentence is learnt from if the text model is this sure of its ends.
    confident: 0.6

    # On development data, the audio gets the most accurate weight that changes few certain phrases and restores
    # enough accents that the dictionaries have wrong.
    max_spoilt: 0.04
    min_recovered: 0.78
    # There too: the share of phrases flagged for review, and the most of the natives' that --check may call wrong.
    review_share: 0.38
    accused_shares: {sentences: 0.03, words: 0.04}
    # Tests: words heard again at 8 kHz and in noise, recordings under another's text, and dictionary entries.
    altered_test_words: 400
    wrong_texts: 300
    # So many sentences, and as many words, in each of the rooms and noises.
    room_tests: 40
    tested_dictionary_words: 1000
