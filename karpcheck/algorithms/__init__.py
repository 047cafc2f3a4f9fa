"""Private. Polynomial and FPT algorithms, one per file. Numbers of statements are those of the preprint."""
