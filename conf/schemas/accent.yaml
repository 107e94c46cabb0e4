type: object
additionalProperties: false
properties:
  text: {$ref: "#/$defs/names"}
  other_text: {$ref: "#/$defs/names"}
  split: {$ref: "#/properties/split"}
  speech: {$ref: "#/$defs/names"}
  test_voice: {$ref: "#/$defs/voice"}
  training_voices: {type: array, items: {$ref: "#/$defs/voice"}, uniqueItems: true}
  counts:
    type: object
    additionalProperties: false
    properties:
      train: {$ref: "#/$defs/count"}
      dev: {$ref: "#/$defs/count"}
      test: {$ref: "#/$defs/count"}
      per_voice: {$ref: "#/$defs/count"}
  words: {$ref: "#/$defs/names"}
  sentences: {$ref: "#/$defs/names"}
  speakers: {$ref: "#/properties/split"}
  paper:
    type: object
    additionalProperties: false
    properties:
      crf: &crf
        type: object
        additionalProperties: false
        properties:
          l1: {type: number, minimum: 0}
          l2: {type: number, minimum: 0}
          iterations: {$ref: "#/$defs/count"}
      questions: {type: string}
      acoustic:
        type: object
        additionalProperties: false
        properties:
          states: {$ref: "#/$defs/count"}
          mdl_factor: {$ref: "#/$defs/positive"}
          min_occupancy: {$ref: "#/$defs/positive"}
          variance_floor: {$ref: "#/$defs/positive"}
          monophone_rounds: {$ref: "#/$defs/whole"}
          context_rounds: {$ref: "#/$defs/count"}
      phrasings: {$ref: "#/$defs/count"}
      sequences: {$ref: "#/$defs/count"}
      alphas: {type: array, items: {$ref: "#/$defs/positive"}, minItems: 1, uniqueItems: true}
      betas: {type: array, items: {$ref: "#/$defs/positive"}, minItems: 1, uniqueItems: true}
      clusters: {$ref: "#/$defs/count"}
  best:
    type: object
    additionalProperties: false
    properties:
      dictionary: {type: [string, "null"]}
      crf: *crf
      stream_weights: {$ref: "#/$defs/weights", minItems: 3, maxItems: 3}
      weights:
        type: object
        additionalProperties: false
        properties:
          speech: {$ref: "#/$defs/positive"}
          words: {$ref: "#/$defs/positive"}
          sentences: {$ref: "#/$defs/positive"}
      ear: {$ref: "#/$defs/learners"}
      confident: {$ref: "#/$defs/share"}
      degraded: {$ref: "#/$defs/whole"}
      max_spoilt: {$ref: "#/$defs/share"}
      altered_test_words: {$ref: "#/$defs/whole"}
