type: object
additionalProperties: false
properties:
  learners: {$ref: "#/$defs/names"}
  natives: {$ref: "#/$defs/names"}
  unheard_natives: {$ref: "#/$defs/names"}
  hmm:
    type: object
    additionalProperties: false
    properties:
      utterances: {$ref: "#/$defs/count"}
      flat_utterances: {$ref: "#/$defs/count"}
      flat_passes: {$ref: "#/$defs/count"}
      mixtures: {$ref: "#/$defs/count"}
      adapt_accuracy: {type: number, minimum: 0, maximum: 10}
      adapt_utterances: {$ref: "#/$defs/count"}
      prior_frames: {$ref: "#/$defs/positive"}
  paper:
    type: object
    additionalProperties: false
    properties:
      models:
        type: array
        items: &model {enum: [own, own_warped, own_adapted, pretrained, pretrained_warped]}
        uniqueItems: true
      headline: *model
      aspect: {enum: [total, accuracy, fluency, prosodic]}
      min_count: {$ref: "#/$defs/count"}
  best:
    type: object
    additionalProperties: false
    properties:
      skip_weight: {type: number, maximum: 0}
      natives: {$ref: "#/$defs/count"}
      cut_words: {$ref: "#/$defs/whole"}
      wrong_sentences: {$ref: "#/$defs/count"}
      wrong_words: {$ref: "#/$defs/whole"}
      degraded: {$ref: "#/$defs/whole"}
      flagged_share: {$ref: "#/$defs/share"}
      phone: {$ref: "#/$defs/learners"}
      word: {$ref: "#/$defs/learners"}
      sentence: {$ref: "#/$defs/learners"}
  checks: {$ref: "#/$defs/count"}
  shards: {$ref: "#/$defs/count"}
