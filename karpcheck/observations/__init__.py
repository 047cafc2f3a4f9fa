"""Private. The paper's observations, lemmas and example, as claims about every instance."""
