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
