type: object
additionalProperties: false
properties:
  learners: {$ref: "#/$defs/names"}
  natives: {$ref: "#/$defs/names"}
  unheard_natives: {$ref: "#/$defs/names"}
  commonwealth_natives: {$ref: "#/$defs/names"}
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
        items: {enum: [own, own_warped, own_adapted, pretrained, pretrained_warped]}
        uniqueItems: true
      headline: {enum: [best_on_dev, own, own_warped, own_adapted, pretrained, pretrained_warped]}
      aspect: {enum: [total, accuracy, fluency, prosodic]}
      natives: {$ref: "#/$defs/count"}
      min_count: {$ref: "#/$defs/count"}
  network:
    type: object
    additionalProperties: false
    properties:
      folds: {type: integer, minimum: 2}
      utterances: {$ref: "#/$defs/count"}
      copies: {$ref: "#/$defs/whole"}
      training:
        type: object
        additionalProperties: false
        properties:
          layers: {type: array, items: {type: integer, minimum: 1, maximum: 4}, minItems: 1, uniqueItems: true}
          width: {$ref: "#/$defs/count"}
          blocks: {type: integer, minimum: 0, maximum: 4}
          dropout: {type: number, minimum: 0, maximum: 0.9}
          epochs: {$ref: "#/$defs/count"}
          batch_frames: {type: integer, minimum: 50}
          learning_rate: {$ref: "#/$defs/positive"}
          weight_decay: {type: number, minimum: 0}
  best:
    type: object
    additionalProperties: false
    properties:
      skip_weight: &weight {type: number, maximum: 0}
      reading:
        type: object
        additionalProperties: false
        properties:
          skip_phone: *weight
          stop: *weight
          addition: *weight
          addition_frame: *weight
          early_take: *weight
          same_class: *weight
          other_class: *weight
          silent: *weight
          speech_in_pause: *weight
          pause: *weight
          one_frame_phone: *weight
          other_accent: *weight
      natives: {$ref: "#/$defs/count"}
      cut_words: {$ref: "#/$defs/whole"}
      planted: {$ref: "#/$defs/count"}
      wrong_sentences: {$ref: "#/$defs/count"}
      wrong_words: {$ref: "#/$defs/whole"}
      degraded: {$ref: "#/$defs/whole"}
      accused_share: {$ref: "#/$defs/share"}
      added_share: {$ref: "#/$defs/share"}
      flagged_share: {$ref: "#/$defs/share"}
      learner_error_weight: {$ref: "#/$defs/positive"}
      skipped_odds: {type: number}
      errors: {$ref: "#/$defs/learners"}
      phone: {$ref: "#/$defs/learners"}
      word: {$ref: "#/$defs/learners"}
      sentence: {$ref: "#/$defs/learners"}
  checks: {$ref: "#/$defs/count"}
  shards: {$ref: "#/$defs/count"}
