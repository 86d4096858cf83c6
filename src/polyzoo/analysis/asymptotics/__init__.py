"""The law of growth of a sequence or of a class: proved where an argument applies, and else estimated."""
