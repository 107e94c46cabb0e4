# Laid over the defaults when only your own corpora are given. Every list of corpora starts empty too.
phones:
  rooms: null
  noise: null
stress:
  rooms: null
  noise: null
  piper: {training_voices: [], test_voice: null}
gop:
  rooms: null
  noise: null
  piper: {training_voices: [], test_voice: null}
mora:
  voices: [default, default@-7]
accent:
  test_voice: default
  training_voices: []
  rooms: null
  noise: null
  best: {dictionary: null}
