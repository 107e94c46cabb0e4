type: object
additionalProperties: false
properties:
  speakers: {$ref: "#/$defs/names"}
  min_words: {type: [integer, "null"], minimum: 2}
  least_agreement: {$ref: "#/$defs/share"}
  shards: {$ref: "#/$defs/count"}
  max_words: {type: integer, minimum: 2}
  equal_words: {type: integer, minimum: 2}
  halves:
    type: object
    additionalProperties: false
    properties:
      sizes: {type: array, items: {type: integer, minimum: 2}, uniqueItems: true}
      pairs: {$ref: "#/$defs/count"}
  schemes: {type: array, items: {enum: [simple, pos, str, pos_str, context]}, minItems: 1, uniqueItems: true}
  bootstrap: {type: integer, minimum: 10}
  planted:
    type: object
    additionalProperties: false
    properties:
      speakers: {$ref: "#/$defs/count"}
      degraded_speakers: {$ref: "#/$defs/whole"}
      words: {type: integer, minimum: 2}
