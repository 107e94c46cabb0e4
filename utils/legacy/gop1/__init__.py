"""The scorer of format 1 models, which has no phone network. It is kept so that they give the same answers."""
