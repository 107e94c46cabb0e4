type: object
additionalProperties: false
properties:
  scheme: {enum: [simple, pos, str, pos_str, context]}
  shifted_words: {$ref: "#/$defs/count"}
  degraded_words: {$ref: "#/$defs/whole"}
  min_speaker_pairs: {$ref: "#/$defs/count"}
  eye_pairs: {type: integer, minimum: 2}
  eye_answers: {type: array, items: {type: string}, uniqueItems: true}
