"""The reductions of Bredereck, Kaczmarczyk and Niedermeier, "Envy-Free Allocations Respecting Social Networks".

Numbers of statements are those of the preprint.
"""
