"""The stress detectors of formats 1 and 2, and the `match` judges around them."""
