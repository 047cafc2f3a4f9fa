"""Textbook reductions that join the starter problems to Clique and to Bin Packing."""
