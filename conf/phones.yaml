phones:
  # NAME@REVISION on Hugging Face, or a folder with config.json and model.safetensors.
  encoder: openai/whisper-base@e37978b90ca9030d5170a5c07aadb050351a65bb

  # Natives, split by speaker if a corpus has ten or more, and else by text. Natives on their own microphones.
  natives: [librispeech, cmu-arctic, eng-wcp-us]
  home: [common-voice-en]
  # Rated learners. Training takes their sentences of at least this accuracy, and in those the well-said phones.
  learners: [speechocean762]
  least_accuracy: 7
  # Natives for the tests alone.
  held_out: [kathleen, eng-play-it]
  # The corpora whose speakers are British or Australian, and so do not say all of CMUdict's phones.
  commonwealth: [eng-play-it]
  # How much more often a corpus is drawn. Others count 1. `piper` is the synthetic speech.
  weights: {common-voice-en: 1.7, cmu-arctic: 0.5, eng-wcp-us: 0.4}

  # Impulse responses and background noise: an open corpus, a folder of audio files, or null.
  rooms: air-rooms
  noise: noise
  # A file with one of these in its name is kept from training.
  held_out_surroundings: {dev: [office, wind], test: [lecture, kitchen, coffee-shop, boat]}

  # Synthetic speech with wrong phones. `sentences` are of each voice.
  piper:
    source: rhasspy/piper-voices@787e2bde51f316fdd6727dbe37b765f37c766413
    training_voices: [en_US-ljspeech-medium]
    test_voice: en_US-john-medium
    sentences: {train: 600, dev: 60, test: 170}

  network:
    # The encoder's lowest layers, which stay as they are, and its top ones, which the head reads.
    frozen_layers: 2
    read_layers: 6
    width: 256
    blocks: 3
    dropout: 0.1
    # At a higher rate the training loss falls as fast, but the encoder forgets what it knew of other voices.
    encoder_rate: 6.0e-5
    head_rate: 1.0e-3
    weight_decay: 0.05
    ctc_weight: 2.0
  # `hours` of speech are drawn in all, however much there is.
  training: {hours: 31, batch_seconds: 20, checkpoint_seconds: 120}
  # Shares of the pieces of speech, and ranges of factors. See docs/phones.md.
  variation: {spliced: 0.25, spliced_phones: 0.15, shuffled: 0.06, truncated: 0.08, speed: [0.87, 1.15], pitch: [0.93, 1.08]}
  # Shares of the pieces, and ranges of decibels below the speech.
  augmentation: {room: 0.4, talker: 0.25, noise: 0.45, microphone: 0.5, clipping: 0.06, codec: 0.12, talker_db: [8, 25], noise_db: [4, 30]}

  # The most recordings in a row of the tables.
  recordings: {dev: 200, test: 1000}
  # The gop model of format 2 whose network is measured beside this one: shipped, a file, or null.
  baseline: shipped
