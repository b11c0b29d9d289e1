"""The random field, and its expansion from a covariance or from samples."""
