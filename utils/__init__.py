"""The library. It knows no corpus and no path."""
