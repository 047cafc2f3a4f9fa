"""Fair allocation on an attention graph: the six problems of the paper, and EEF."""
