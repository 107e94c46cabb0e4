"""What a learner hears and says besides a verdict: their own voice corrected, a model voice, and no script."""
