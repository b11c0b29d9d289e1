"""The random inputs: their distributions, standard coordinates and Leja nodes."""
