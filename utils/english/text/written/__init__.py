"""What a reader may say for numbers, signs and abbreviations.

Each rule is a pattern and a function from its match to the readings, the most usual first. A reading is plain
words with spaces between them.
"""
