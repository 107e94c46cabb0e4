type: object
additionalProperties: false
properties:
  words: {$ref: "#/$defs/names"}
  sentences: {$ref: "#/$defs/names"}
  learners: {$ref: "#/$defs/names"}
  readers: {$ref: "#/$defs/names"}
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
      network:
        type: object
        additionalProperties: false
        properties:
          layers: {type: array, items: {type: integer, minimum: 1, maximum: 4}, minItems: 1, uniqueItems: true}
          folds: {type: integer, minimum: 2}
          width: {$ref: "#/$defs/count"}
          dropout: &share {type: number, minimum: 0, exclusiveMaximum: 1}
          epochs: {$ref: "#/$defs/count"}
          batch_words: {$ref: "#/$defs/count"}
          learning_rate: {type: number, exclusiveMinimum: 0}
          weight_decay: &amount {type: number, minimum: 0}
      counts_as:
        type: object
        additionalProperties: false
        properties: {disputed: *amount, restressed_native: *amount, restressed_learner: *amount}
      verdict:
        type: object
        additionalProperties: false
        properties: {natives_accused: *share, learners_accused: *share, learners_misplaced: *share, learners_not_right: *share}
      restressed: &copies
        type: object
        additionalProperties: false
        properties:
          words: {$ref: "#/$defs/whole"}
          sentences: {$ref: "#/$defs/whole"}
          readers: {$ref: "#/$defs/whole"}
          learners: {$ref: "#/$defs/whole"}
      degraded: *copies
      cut: *copies
      phi: {$ref: "#/$defs/weights"}
  altered_test_words: {$ref: "#/$defs/count"}
