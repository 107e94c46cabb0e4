"""One reader and one writer per kind of file."""
