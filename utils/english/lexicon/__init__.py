"""How English words may be said: CMUdict, users' lexicons, guesses, and the variants that count as right."""
