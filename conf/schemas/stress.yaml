type: object
additionalProperties: false
properties:
  words: {$ref: "#/$defs/names"}
  sentences: {$ref: "#/$defs/names"}
  learners: {$ref: "#/$defs/names"}
  readers: {$ref: "#/$defs/names"}
  home: {$ref: "#/$defs/names"}
  rooms: {type: [string, "null"]}
  noise: {type: [string, "null"]}
  held_out_surroundings: {$ref: "#/properties/phones/properties/held_out_surroundings"}
  piper: {$ref: "#/properties/phones/properties/piper"}
  paper:
    type: object
    additionalProperties: false
    properties:
      schemes: {type: array, items: {enum: [simple, pos, str, pos_str, context]}, minItems: 1, uniqueItems: true}
      min_count: {$ref: "#/$defs/count"}
      hsmm: {$ref: "#/$defs/hsmm"}
  best:
    type: object
    additionalProperties: false
    properties:
      network:
        type: object
        additionalProperties: false
        properties:
          layers: {type: array, items: {type: integer, minimum: 1}, minItems: 1, uniqueItems: true}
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
        properties: {disputed: *amount, restressed_native: *amount, restressed_learner: *amount, home: *amount}
      verdict:
        type: object
        additionalProperties: false
        properties: {natives_accused: *share, learners_accused: *share, level: *share, learners_not_right: *share, most_expected: {type: array, items: *share, minItems: 2, maxItems: 2}}
      restressed: &copies
        type: object
        additionalProperties: false
        properties:
          words: {$ref: "#/$defs/whole"}
          sentences: {$ref: "#/$defs/whole"}
          readers: {$ref: "#/$defs/whole"}
          home: {$ref: "#/$defs/whole"}
          learners: {$ref: "#/$defs/whole"}
      natural: *copies
      degraded: *copies
      cut: *copies
      augmentation: {$ref: "#/properties/phones/properties/augmentation"}
  altered_test_words: {$ref: "#/$defs/count"}
  shards: {$ref: "#/$defs/count"}
