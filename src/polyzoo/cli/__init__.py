"""The command: one module for each subcommand, which reads arguments, calls the API and prints."""
