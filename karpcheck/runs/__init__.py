"""Private. What a search needs around it: users' files, checkpoints, clusters and saved results."""
