"""When each English word and phone was said: forced alignment, and a search that allows mistakes."""
