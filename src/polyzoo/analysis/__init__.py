"""From series to understanding: asymptotics, guessing and moments."""
