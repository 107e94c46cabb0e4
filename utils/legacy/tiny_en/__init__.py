"""Whisper tiny.en's frozen encoder in numpy, and the networks over it that format 2 has."""
