"""One reader for each family of formats. A reader says what a file holds, not which problem is meant."""
