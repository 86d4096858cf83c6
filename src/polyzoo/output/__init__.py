"""Results as text: tables, b-files and other formats."""
