# Laid over the defaults when no corpus is given: synthetic speech, and models small enough for a quick run.
split: {dev: 0.2, test: 0.25}
phones:
  encoder: openai/whisper-tiny@169d4a4341b33bc18d8881c4b69c2e104e1cc0af
  natives: [demo-sentences, demo-words-a]
  home: []
  learners: [demo-learners]
  held_out: [demo-words-b]
  rooms: null
  noise: null
  piper:
    sentences: {train: 4, dev: 1, test: 4}
  network: {frozen_layers: 3, width: 96, blocks: 1, head_rate: 0.004}
  training: {hours: 0.2, batch_seconds: 6}
  recordings: {dev: 4, test: 12}
  baseline: null
stress:
  words: [demo-words-a, demo-words-b]
  sentences: [demo-sentences]
  learners: [demo-learners]
  readers: []
  home: []
  rooms: null
  noise: null
  piper: {training_voices: [], test_voice: null}
  paper:
    min_count: 4
    hsmm: {iterations: 2}
  best:
    network: {layers: [2], folds: 2, width: 32, batch_words: 16}
    restressed: {words: 40, sentences: 0, learners: 0}
    degraded: {words: 0, sentences: 0, learners: 0}
    cut: {learners: 0}
  altered_test_words: 6
  shards: 2
habits:
  min_words: 10
  bootstrap: 30
  shards: 1
  halves: {sizes: [10], pairs: 4}
  planted: {speakers: 1, words: 15, degraded_speakers: 0}
match:
  shifted_words: 8
  degraded_words: 1
  eye_pairs: 6
gop:
  learners: [demo-learners]
  natives: [demo-sentences, demo-words-a]
  unheard_natives: [demo-words-b]
  home: []
  rooms: null
  noise: null
  piper: {training_voices: [], test_voice: null}
  hmm: {flat_passes: 3, mixtures: 2, adapt_accuracy: 7}
  paper: {natives: 25, min_count: 10}
  best:
    natives: 25
    cut_words: 20
    planted: 1
    wrong_sentences: 20
    wrong_words: 20
    degraded: 15
    layers: [4]
    members: 1
    network: {width: 32, blocks: 1, state_dropout: 0.2, epochs: 25, batch_phones: 200, learning_rate: 0.004}
  checks: 6
  shards: 2
mora:
  sentences: [demo-ja-sentences]
  words: [demo-ja-words]
  parsed: [demo-ja-sentences]
  voices: [default, default@-7]
  speaker_open_sentences: 8
  paper: {windows: [1, 2], states: [2, 4], iterations: 3}
  best:
    folds: 2
    boundary: {trees: 30, learning_rate: 0.15, networks: 0}
    accent: {trees: 30, learning_rate: 0.15, networks: 0}
    boundary_network: {width: 24, batch_morae: 200}
    accent_network: {width: 24, batch_morae: 100}
    networks: 1
    copies: 5
    word_copies: 50
    word_tunes: 60
accent:
  text: [demo-ja-sentences]
  other_text: []
  split: {dev: 0.15, test: 0.2}
  test_voice: default
  training_voices: [default@-7, default@3]
  counts: {train: 24, dev: 4, test: 6, per_voice: 10}
  words: [demo-ja-words]
  sentences: []
  rooms: null
  noise: null
  paper:
    acoustic: {monophone_rounds: 1, context_rounds: 1}
    phrasings: 3
    sequences: 8
    alphas: [0.001, 0.03, 1]
    betas: [0.1, 1, 10]
    clusters: 8
  best:
    dictionary: null
    text: {everyday_weight: 0}
    spectral_weights: [0.05]
    folds: 2
    network: {width: 24, batch_morae: 200}
    copies: {speech: 1, words: 1}
    tunes: {sentences: 60, words: 60, short: 10, textbook: 20}
    degraded: 6
    short_phrases: 6
    room_tests: 1
    wrong_texts: 4
    altered_test_words: 4
