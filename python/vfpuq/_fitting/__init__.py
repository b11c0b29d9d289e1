"""The greedy loop, the methods that plug into it, and its two drivers: `fit` and `Study`."""
