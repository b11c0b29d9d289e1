"""The spectral scheme with an explicit force, at about nx log nx per Hermite mode.

tables           the field as sparse Fourier tables, and as Chebyshev series in time
discretisation   the core's solver at one resolution
calibration      chooses that resolution, and the steps, from trial solves
scheme, residual the protocol
"""
