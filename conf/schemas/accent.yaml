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
  rooms: {type: [string, "null"]}
  noise: {type: [string, "null"]}
  held_out_surroundings: {$ref: "#/properties/phones/properties/held_out_surroundings"}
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
      text:
        type: object
        additionalProperties: false
        properties:
          dictionary_words: {$ref: "#/$defs/whole"}
          dictionary_weight: {$ref: "#/$defs/positive"}
          everyday_weight: {type: number, minimum: 0}
          readings: &ranker
            type: object
            additionalProperties: false
            properties:
              members: {$ref: "#/$defs/count"}
              width: {$ref: "#/$defs/whole"}
              epochs: {$ref: "#/$defs/count"}
              learning_rate: {$ref: "#/$defs/positive"}
              dropout: {type: number, minimum: 0, exclusiveMaximum: 1}
              noise: {type: number, minimum: 0, exclusiveMaximum: 1}
              least_count: {$ref: "#/$defs/count"}
              least_embedded: {$ref: "#/$defs/count"}
          boundaries: *ranker
          types: *ranker
      spectral_weights: {type: array, items: {type: number, minimum: 0}, minItems: 1, uniqueItems: true}
      stream_weights: {type: [array, "null"], items: {type: number, minimum: 0}, minItems: 3, maxItems: 3}
      folds: {type: integer, minimum: 2}
      network: {$ref: "#/$defs/contour_network"}
      copies:
        type: object
        additionalProperties: false
        properties:
          speech: {$ref: "#/$defs/whole"}
          words: {$ref: "#/$defs/whole"}
          sentences: {$ref: "#/$defs/whole"}
      tunes:
        type: object
        additionalProperties: false
        properties:
          short: {$ref: "#/$defs/whole"}
          textbook: {$ref: "#/$defs/whole"}
          sentences: {$ref: "#/$defs/whole"}
          words: {$ref: "#/$defs/whole"}
      min_recovered: {$ref: "#/$defs/share"}
      review_share: {$ref: "#/$defs/share"}
      accused_shares:
        type: object
        additionalProperties: false
        properties:
          sentences: {$ref: "#/$defs/share"}
          words: {$ref: "#/$defs/share"}
      wrong_texts: {$ref: "#/$defs/whole"}
      tested_dictionary_words: {$ref: "#/$defs/whole"}
      weights:
        type: object
        additionalProperties: false
        properties:
          speech: {$ref: "#/$defs/positive"}
          words: {$ref: "#/$defs/positive"}
          sentences: {$ref: "#/$defs/positive"}
      troubles:
        type: object
        additionalProperties: false
        properties:
          epochs: {$ref: "#/$defs/count"}
          false_warnings: {$ref: "#/$defs/share"}
      room_tests: {$ref: "#/$defs/whole"}
      confident: {$ref: "#/$defs/share"}
      short_phrases: {$ref: "#/$defs/whole"}
      degraded: {$ref: "#/$defs/whole"}
      max_spoilt: {$ref: "#/$defs/share"}
      altered_test_words: {$ref: "#/$defs/whole"}
