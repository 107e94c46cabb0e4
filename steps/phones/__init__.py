"""The stages of the `phones` recipe."""
