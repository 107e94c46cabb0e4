"""What accent models of format 1 need: their type CRF, and their classifiers on RAPT's pitch."""
