"""Saved files: the .npz container, and the lock on a checkpoint."""
