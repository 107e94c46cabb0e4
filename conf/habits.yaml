habits:
  # Your own corpora, tested beside those of the stress recipe. A `group` column sorts their speakers.
  speakers: []
  # The words of two syllables or more that a diagnosis needs. null takes the fewest at which `least_agreement` of the
  # development speakers' halves agree. Then the most that a recipe uses.
  min_words: null
  least_agreement: 0.75
  max_words: 1000
  # Groups are compared on so many words of each speaker, or on min_words if that is less. Others are left out.
  equal_words: 20
  # The stability table: the words in a half, and the most pairs of halves of each size and split.
  halves: {sizes: [10, 15, 20, 30, 40, 50, 60, 75, 100], pairs: 60}
  # The paper searches its formats a to d.
  schemes: [simple, pos, str, pos_str]
  bootstrap: 200
  # Resynthesised speakers for each cue and each corpus of isolated words, and as many more for each of 8 kHz,
  # 20 dB and 10 dB SNR as degraded_speakers says.
  planted: {speakers: 5, words: 50, degraded_speakers: 2}
  shards: 4
