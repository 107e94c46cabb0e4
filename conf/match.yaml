match:
  # The scheme of the paper's HMM judge.
  scheme: pos
  # Words of each split and direction in set 3. Each gives one pair with its stress kept and one with it moved.
  shifted_words: 150
  # So many of its test words are also heard at 8 kHz and in noise.
  degraded_words: 75
  # Speakers with fewer pairs than this share one set of DP weights and one threshold.
  min_speaker_pairs: 20
  # Pairs of each set on the page for judging by eye, and the CSV files that people saved from it.
  eye_pairs: 22
  eye_answers: []
