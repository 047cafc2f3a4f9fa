"""Private. The things that can be right or wrong: reductions, algorithms and claims."""
