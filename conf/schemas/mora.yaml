type: object
additionalProperties: false
properties:
  sentences: {$ref: "#/$defs/names"}
  words: {$ref: "#/$defs/names"}
  parsed: {$ref: "#/$defs/names"}
  voices: {type: array, items: {$ref: "#/$defs/voice"}, minItems: 1, uniqueItems: true}
  speaker_open_sentences: {$ref: "#/$defs/count"}
  speakers: {$ref: "#/properties/split"}
  paper:
    type: object
    additionalProperties: false
    properties:
      shapes: {type: integer, minimum: 2}
      points: {type: integer, minimum: 3}
      voiceless_share: {$ref: "#/$defs/share"}
      windows: {type: array, items: {$ref: "#/$defs/count"}, minItems: 1, uniqueItems: true}
      states: {type: array, items: {$ref: "#/$defs/count"}, minItems: 1, uniqueItems: true}
      iterations: {$ref: "#/$defs/count"}
  best:
    type: object
    additionalProperties: false
    properties:
      folds: {type: integer, minimum: 2}
      boundary: {$ref: "#/$defs/learners"}
      accent: {$ref: "#/$defs/learners"}
      boundary_network: {$ref: "#/$defs/contour_network"}
      accent_network: {$ref: "#/$defs/contour_network"}
      networks: {$ref: "#/$defs/count"}
      copies: {$ref: "#/$defs/whole"}
      word_copies: {$ref: "#/$defs/whole"}
      word_tunes: {$ref: "#/$defs/whole"}
