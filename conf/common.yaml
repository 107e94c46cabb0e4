# Settings that all recipes share. Override any key with `--set KEY=VALUE` or `--config FILE`.
exp: default
seed: 0
# The folder that holds the open corpora. With neither this nor own_corpora, conf/demo.yaml applies.
corpora: null
# Your own data, by name: {mine: {path: recordings/}}. List the name under a recipe to use it.
own_corpora: {}
# At most this many utterances of each corpus, for a quick trial. Noun/verb pairs are always kept.
subset: null
shard_size: 1200
# A recipe stops when a larger share of a corpus cannot be used.
max_failed_share: 0.2
# Whether piped commands in wav.scp may run.
allow_commands: false
# Lines of "word PHONES" that override CMUdict.
lexicon: null

# Frames stay on disk, but what a model trains on is in memory. Past these counts a job takes a fixed sample, and
# says so. If you raise one, or lift it with null, raise that job's memory on a cluster.
limits:
  # The whole Japanese release has some 300,000. `subset` replaces this.
  common_voice_clips: 5000
  # Words for the stress networks, altered copies included; and for models that need their frames.
  stress_words: 40000
  framed_words: 15000
  # Of each split, for gop.
  learner_sentences: 3000
  # Of each corpus, for phones. An hour of speech takes 115 MB.
  phones_recordings: 5000
  # Of each role and split, for mora and accent; and the varied copies of each role's sentences.
  japanese_sentences: 4000
  japanese_words: 8000
  japanese_copies: 12000

features:
  rate: 12000
  window: 256
  shift: 96
  lpc_order: 14
  alpha: 0.37
  preemphasis: 0.97
  lowest_f0: 60.0
  highest_f0: 500.0

align:
  warps: [0.9, 1.0, 1.1, 1.2, 1.3]
  prior_frames: 30.0

# Shares of the spellings, and of the speakers where a corpus names its training speakers.
split:
  dev: 0.15
  test: 0.2
