"""The gop model of format 2."""
