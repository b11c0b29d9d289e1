"""The greedy loop, its methods and its drivers `fit` and `Study`; and `fit_data`."""
