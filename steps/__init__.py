"""Stage scripts: read artifacts, call the library, write artifacts."""
