"""What only models of released formats need. Only the model loaders import it, and nothing new is built on it."""
