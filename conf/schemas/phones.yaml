type: object
additionalProperties: false
properties:
  encoder: &pretrained {type: string, minLength: 1}
  natives: {$ref: "#/$defs/names"}
  home: {$ref: "#/$defs/names"}
  learners: {$ref: "#/$defs/names"}
  least_accuracy: {type: number, minimum: 0, maximum: 10}
  held_out: {$ref: "#/$defs/names"}
  commonwealth: {$ref: "#/$defs/names"}
  weights: {type: object, additionalProperties: {$ref: "#/$defs/positive"}}
  rooms: {type: [string, "null"]}
  noise: {type: [string, "null"]}
  held_out_surroundings:
    type: object
    additionalProperties: false
    properties:
      dev: &parts {type: array, items: {type: string, minLength: 1}}
      test: *parts
  piper:
    type: object
    additionalProperties: false
    properties:
      source: *pretrained
      training_voices: {$ref: "#/$defs/names"}
      test_voice: {type: [string, "null"], pattern: "^\\w[\\w.-]*$"}
      sentences:
        type: object
        additionalProperties: false
        properties:
          train: {$ref: "#/$defs/count"}
          dev: {$ref: "#/$defs/count"}
          test: {$ref: "#/$defs/count"}
  network:
    type: object
    additionalProperties: false
    properties:
      frozen_layers: {$ref: "#/$defs/whole"}
      read_layers: {$ref: "#/$defs/count"}
      width: {$ref: "#/$defs/count"}
      blocks: {$ref: "#/$defs/whole"}
      dropout: {type: number, minimum: 0, exclusiveMaximum: 1}
      encoder_rate: {$ref: "#/$defs/positive"}
      head_rate: {$ref: "#/$defs/positive"}
      weight_decay: {type: number, minimum: 0}
      ctc_weight: {$ref: "#/$defs/positive"}
  training:
    type: object
    additionalProperties: false
    properties:
      hours: {$ref: "#/$defs/positive"}
      batch_seconds: {type: number, minimum: 1}
      checkpoint_seconds: {type: number, minimum: 0}
  variation:
    type: object
    additionalProperties: false
    properties:
      spliced: {$ref: "#/$defs/share"}
      spliced_phones: {$ref: "#/$defs/share"}
      shuffled: {$ref: "#/$defs/share"}
      truncated: {$ref: "#/$defs/share"}
      speed: &factors {type: array, items: {type: number, minimum: 0.5, maximum: 2}, minItems: 2, maxItems: 2}
      pitch: *factors
  augmentation:
    type: object
    additionalProperties: false
    properties:
      room: {$ref: "#/$defs/share"}
      talker: {$ref: "#/$defs/share"}
      noise: {$ref: "#/$defs/share"}
      microphone: {$ref: "#/$defs/share"}
      clipping: {$ref: "#/$defs/share"}
      codec: {$ref: "#/$defs/share"}
      talker_db: &decibels {type: array, items: {type: number}, minItems: 2, maxItems: 2}
      noise_db: *decibels
      clipping_db: *decibels
  recordings:
    type: object
    additionalProperties: false
    properties:
      dev: {$ref: "#/$defs/count"}
      test: {$ref: "#/$defs/count"}
  baseline: {type: [string, "null"]}
