type: object
additionalProperties: false
$defs:
  name: {type: string, pattern: "^\\w[\\w.-]*$"}
  names: {type: array, items: {$ref: "#/$defs/name"}, uniqueItems: true}
  some_names: {$ref: "#/$defs/names", minItems: 1}
  voice: {type: string, pattern: "^[^@]+(@[-+]?[0-9]+(\\.[0-9]+)?)?$"}
  count: {type: integer, minimum: 1}
  limit: {type: [integer, "null"], minimum: 1}
  whole: {type: integer, minimum: 0}
  share: {type: number, minimum: 0, maximum: 1}
  positive: {type: number, exclusiveMinimum: 0}
  weights: {type: array, items: {type: number, minimum: 0}, minItems: 1}
  hsmm:
    type: object
    additionalProperties: false
    properties:
      states: {$ref: "#/$defs/count"}
      mixtures: {$ref: "#/$defs/count"}
      iterations: {$ref: "#/$defs/count"}
      variance_floor: {$ref: "#/$defs/positive"}
      duration_variance_floor: {$ref: "#/$defs/positive"}
  contour_network:
    type: object
    additionalProperties: false
    properties:
      width: {$ref: "#/$defs/count"}
      blocks: {type: integer, minimum: 1, maximum: 6}
      dropout: {type: number, minimum: 0, exclusiveMaximum: 1}
      epochs: {$ref: "#/$defs/count"}
      batch_morae: {$ref: "#/$defs/count"}
      learning_rate: {$ref: "#/$defs/positive"}
      weight_decay: {type: number, minimum: 0}
  learners:
    type: object
    additionalProperties: false
    properties:
      trees: {$ref: "#/$defs/count"}
      leaves: {type: integer, minimum: 2}
      learning_rate: {$ref: "#/$defs/positive"}
      networks: {$ref: "#/$defs/whole"}
      hidden: {type: array, items: {$ref: "#/$defs/count"}}
      epochs: {$ref: "#/$defs/count"}
      weight_decay: {type: number, minimum: 0}
properties:
  # `inritsu run` sets these two from its arguments; with plain snakemake, use --config.
  recipes: {$ref: "#/$defs/some_names"}
  stop_stage: {type: integer, minimum: 1, maximum: 7}
  exp: {$ref: "#/$defs/name"}
  seed: {type: integer, minimum: 0, maximum: 1000000000}
  corpora: {type: [string, "null"]}
  own_corpora:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [path]
      properties:
        path: {type: string}
        alignments: {type: string}
        synthetic: {type: boolean}
  subset: {type: [integer, "null"], minimum: 1}
  shard_size: {$ref: "#/$defs/count"}
  max_failed_share: {$ref: "#/$defs/share"}
  allow_commands: {type: boolean}
  lexicon: {type: [string, "null"]}
  limits:
    type: object
    additionalProperties: false
    properties:
      common_voice_clips: {$ref: "#/$defs/limit"}
      stress_words: {$ref: "#/$defs/limit"}
      framed_words: {$ref: "#/$defs/limit"}
      learner_sentences: {$ref: "#/$defs/limit"}
      phones_recordings: {$ref: "#/$defs/limit"}
      japanese_sentences: {$ref: "#/$defs/limit"}
      japanese_words: {$ref: "#/$defs/limit"}
      japanese_copies: {$ref: "#/$defs/limit"}
  features:
    type: object
    additionalProperties: false
    properties:
      rate: {type: integer, minimum: 8000, maximum: 48000}
      window: {type: integer, minimum: 64}
      shift: {type: integer, minimum: 16, maximum: 800}
      lpc_order: {type: integer, minimum: 2, maximum: 40}
      alpha: {type: number, minimum: 0, exclusiveMaximum: 1}
      preemphasis: {$ref: "#/$defs/share"}
      lowest_f0: {type: number, minimum: 30, maximum: 190}
      highest_f0: {type: number, minimum: 200, maximum: 1200}
  align:
    type: object
    additionalProperties: false
    properties:
      warps: {type: array, items: {type: number, minimum: 0.6, maximum: 1.5}, minItems: 1}
      prior_frames: {type: number, minimum: 0}
  split:
    type: object
    additionalProperties: false
    properties:
      dev: {type: number, exclusiveMinimum: 0, maximum: 0.45}
      test: {type: number, exclusiveMinimum: 0, maximum: 0.45}
