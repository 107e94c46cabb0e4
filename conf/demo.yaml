# Laid over the defaults when no corpus is given: synthetic speech, and models small enough for a quick run.
split: {dev: 0.2, test: 0.25}
stress:
  words: [demo-words-a, demo-words-b]
  sentences: [demo-sentences]
  learners: [demo-learners]
  paper:
    min_count: 4
    hsmm: {iterations: 2}
  best:
    hsmm: {mixtures: 2, iterations: 1}
    rescorer: {trees: 30, leaves: 8, networks: 1, hidden: [24], epochs: 30}
    restressed: {words: 40, sentences: 0}
    degraded: {words: 0, sentences: 0}
  altered_test_words: 12
habits:
  min_words: 10
  bootstrap: 30
  planted: {speakers: 1, words: 15}
match:
  shifted_words: 8
  eye_pairs: 6
gop:
  learners: [demo-learners]
  natives: [demo-sentences, demo-words-a]
  unheard_natives: [demo-words-b]
  hmm: {flat_passes: 3, mixtures: 2, adapt_accuracy: 7}
  paper: {min_count: 10}
  best:
    natives: 25
    cut_words: 20
    wrong_sentences: 20
    wrong_words: 20
    phone: {trees: 30, leaves: 8, learning_rate: 0.15, networks: 0}
    word: {trees: 30, learning_rate: 0.15, networks: 0}
    sentence: {trees: 30, learning_rate: 0.15, networks: 0}
  checks: 6
  shards: 2
