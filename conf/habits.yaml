habits:
  # Your own corpora, tested beside those of the stress recipe. A `group` column sorts their speakers.
  speakers: []
  # A speaker needs this many words of two syllables or more, and at most max_words are used.
  min_words: 15
  max_words: 300
  # The paper searches its formats a to d.
  schemes: [simple, pos, str, pos_str]
  # The rate-normalised models behind the diagnosis, trained on native speakers.
  hsmm: {states: 4, mixtures: 1, iterations: 2, variance_floor: 0.01, duration_variance_floor: 1.0}
  hsmm_words: 5000
  bootstrap: 200
  # Resynthesised speakers for each cue and each corpus of isolated words.
  planted: {speakers: 5, words: 50}
