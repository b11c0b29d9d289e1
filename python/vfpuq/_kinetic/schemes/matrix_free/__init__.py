"""The spectral scheme with an explicit force, at about nx log nx per Hermite mode.

tables, starts       the field as sparse Fourier tables and series in time; each sample's start
discretisation       the core's solver at one resolution
trials, calibration  solves at a few hard points, and the resolution and steps chosen from them
grids                the search for nx="auto"
failures             the errors for solves that give no answer
scheme, residual     the protocol
"""
