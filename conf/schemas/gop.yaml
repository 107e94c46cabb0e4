type: object
additionalProperties: false
properties:
  learners: {$ref: "#/$defs/names"}
  natives: {$ref: "#/$defs/names"}
  unheard_natives: {$ref: "#/$defs/names"}
  commonwealth_natives: {$ref: "#/$defs/names"}
  home: {$ref: "#/$defs/names"}
  rooms: {type: [string, "null"]}
  noise: {type: [string, "null"]}
  held_out_surroundings: {$ref: "#/properties/phones/properties/held_out_surroundings"}
  piper: {$ref: "#/properties/phones/properties/piper"}
  detector: {type: [string, "null"]}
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
      home_error_weight: {$ref: "#/$defs/positive"}
      skipped_odds: {type: number}
      home_share: {$ref: "#/$defs/share"}
      room_share: {$ref: "#/$defs/share"}
      flagged_word_share: {$ref: "#/$defs/share"}
      warned_share: {$ref: "#/$defs/share"}
      augmentation: {$ref: "#/properties/phones/properties/augmentation"}
      layers: {type: array, items: {type: integer, minimum: 1}, minItems: 1, uniqueItems: true}
      members: {$ref: "#/$defs/count"}
      network:
        type: object
        additionalProperties: false
        properties:
          width: {type: integer, minimum: 4, multipleOf: 4}
          blocks: {$ref: "#/$defs/whole"}
          dropout: &dropout {type: number, minimum: 0, maximum: 0.9}
          state_dropout: *dropout
          probe_states: {$ref: "#/$defs/count"}
          epochs: {$ref: "#/$defs/count"}
          batch_phones: {type: integer, minimum: 50}
          learning_rate: {$ref: "#/$defs/positive"}
          weight_decay: {type: number, minimum: 0}
  checks: {$ref: "#/$defs/count"}
  shards: {$ref: "#/$defs/count"}
