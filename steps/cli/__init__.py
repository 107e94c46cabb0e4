"""The `inritsu` command. Each module adds one subcommand, and imports its library only when it runs."""
