type: object
additionalProperties: false
properties:
  words: {$ref: "#/$defs/names"}
  sentences: {$ref: "#/$defs/names"}
  learners: {$ref: "#/$defs/names"}
  paper:
    type: object
    additionalProperties: false
    properties:
      schemes: {type: array, items: &scheme {enum: [simple, pos, str, pos_str, context]}, minItems: 1, uniqueItems: true}
      min_count: {$ref: "#/$defs/count"}
      hsmm: {$ref: "#/$defs/hsmm"}
  best:
    type: object
    additionalProperties: false
    properties:
      scheme: *scheme
      min_count: {$ref: "#/$defs/count"}
      hsmm: {$ref: "#/$defs/hsmm"}
      hsmm_words: {$ref: "#/$defs/count"}
      rescorer: {$ref: "#/$defs/learners"}
      restressed: &copies
        type: object
        additionalProperties: false
        properties:
          words: {$ref: "#/$defs/whole"}
          sentences: {$ref: "#/$defs/whole"}
      degraded: *copies
      phi: {$ref: "#/$defs/weights"}
  altered_test_words: {$ref: "#/$defs/count"}
