"""English text: its words, its written forms such as numbers, and what grammar says of a word."""
