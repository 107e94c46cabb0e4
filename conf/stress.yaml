stress:
  # Isolated words. Each speaker gets the paper's models, and is left out of one cross-speaker model.
  words: [eng-wcp-us, eng-play-it]
  # Native sentences, and learners' sentences with ratings: more training voices for the best system.
  sentences: [cmu-arctic, kathleen]
  learners: [speechocean762]
  # Many natives' sentences, split by speaker.
  readers: [librispeech]
  # The same, on their own microphones. Of Common Voice, only the declared natives are taken.
  home: [common-voice-en]
  # Impulse responses and background noise: an open corpus, a folder of audio files, or null.
  rooms: air-rooms
  noise: noise
  # A file with one of these in its name is kept from training.
  held_out_surroundings: {dev: [office, wind], test: [lecture, kitchen, coffee-shop, boat]}
  # Synthetic speech with moved stresses. `sentences` are of each voice.
  piper:
    source: rhasspy/piper-voices@787e2bde51f316fdd6727dbe37b765f37c766413
    training_voices: [en_US-ljspeech-medium, en_US-norman-medium, en_US-kristin-medium]
    test_voice: en_US-john-medium
    sentences: {train: 300, test: 150}

  paper:
    schemes: [simple, pos, str, pos_str, context]
    # A class with fewer syllables than this backs off.
    min_count: 10
    hsmm: {states: 4, mixtures: 1, iterations: 4, variance_floor: 0.01, duration_variance_floor: 1.0}

  best:
    # Clips of each corpus to train on: as they are, with their stress moved by WORLD, in rooms and noise, and as
    # words cut out of their sentences. A role that `natural` does not name gives all its clips.
    natural: {words: 1400, sentences: 300}
    restressed: {words: 650, sentences: 60, readers: 380, home: 200, learners: 300}
    degraded: {words: 300, sentences: 50, readers: 300, home: 100, learners: 500}
    cut: {sentences: 0, readers: 1000, home: 200, learners: 1500}
    # The shares of the degraded clips that get each change.
    augmentation: {room: 0.45, talker: 0.15, noise: 0.5, microphone: 0.6, clipping: 0.05, codec: 0.12, talker_db: [10, 25], noise_db: [6, 30]}
    # One member for each fold of the speakers, from all the others. `layers` are the phones model's, from 1.
    network: {layers: [3, 6], folds: 5, width: 128, dropout: 0.6, epochs: 16, batch_words: 256, learning_rate: 0.003, weight_decay: 1.0}
    # What a word counts for in training, where a plain one counts 1.
    counts_as: {disputed: 8.0, restressed_native: 0.5, restressed_learner: 0.7, home: 1.6}
    # Allowed on held-out speakers, as shares of the words that nobody objects to: called wrong in each kind of
    # natives' speech, and in learners'; called level; and learners' words not called right. Then the probability that the
    # expected syllable must be under for a stress to be misplaced: in a sentence, and in a word said alone.
    verdict: {natives_accused: 0.011, learners_accused: 0.03, level: 0.0005, learners_not_right: 0.08, most_expected: [0.5, 0.25]}

  # Test words of each corpus to hear with moved stress, at 8 kHz, in noise and under another text.
  altered_test_words: 200
  shards: 4
