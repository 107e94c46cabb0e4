habits:
  # Your own corpora, tested beside those of the stress recipe. A `group` column sorts their speakers.
  speakers: []
  # A speaker needs this many words of two syllables or more, and at most max_words are used.
  min_words: 15
  max_words: 300
  # The paper searches its formats a to d.
  schemes: [simple, pos, str, pos_str]
  bootstrap: 200
  # Resynthesised speakers for each cue and each corpus of isolated words, and as many more for each of 8 kHz,
  # 20 dB and 10 dB SNR as degraded_speakers says.
  planted: {speakers: 5, words: 50, degraded_speakers: 2}
