"""From series to understanding: guessing, asymptotics and moments; and reading terms."""
