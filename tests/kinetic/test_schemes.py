"""The finite-difference schemes, against an independent implementation and exact solutions."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import vfpuq as vq
from reference import Reference, free_mode, maxwellian, point

# Coarse grids are the point here; test_vfp.py covers the warnings.
pytestmark = pytest.mark.filterwarnings("ignore::vfpuq.DiscretisationWarning")
both_schemes = pytest.mark.parametrize("scheme", ["imex", "implicit"])

# From a separate NumPy implementation: the problem, its default steps, the L2 norm, V norm and
# mass, and f at [5, 40], [20, 23] and [31, 2].
SOLUTIONS = [
    (
        ("a", False, "imex", 1, 0.1, "mean_equilibrium"),
        5,
        [1.7655244072747993, 2.059266127448081, 6.682063076976968],
        [0.17908521344136094, 0.06736930707269156, 7.379912234885314e-08],
    ),
    (
        ("b", False, "imex", 1, 0.1, "mean_equilibrium"),
        5,
        [1.7654018638653564, 2.0599793756627682, 6.682063076976968],
        [0.18569975884928663, 0.07022453236066144, 6.000768878689105e-08],
    ),
    (
        ("c", False, "imex", 1, 1, "equilibrium"),
        41,
        [2.4953094606238584, 3.214236580101666, 8.109713916209474],
        [0.18020751085369993, -0.04180708861316871, 2.7917824759614828e-08],
    ),
    (
        ("b", True, "imex", 0.5, 0.1, "equilibrium"),
        9,
        [2.579377086486034, 3.292117089851225, 7.968123487013691],
        [0.28788132089802976, -0.028859658266556634, 4.948843464997355e-08],
    ),
    (
        ("b", False, "implicit", 1, 0.1, "mean_equilibrium"),
        5,
        [1.765394341314567, 2.0598376983393734, 6.682063076976966],
        [0.18515775375045262, 0.07016142078902851, 5.5993967945844235e-08],
    ),
    (
        ("c", True, "implicit", 0.01, 0.1, "equilibrium"),
        5,
        [1.9726947097287515, 2.2020923784689255, 8.109713916215195],
        [0.2056765651127175, 0.08715212927258799, 7.11883389624202e-08],
    ),
]


@pytest.mark.parametrize(("problem", "steps", "integrals", "values"), SOLUTIONS)
def test_reference_solutions(problem, steps, integrals, values):
    names = "case", "time_dependent", "scheme", "epsilon", "final_time", "initial"
    model = vq.benchmark(**dict(zip(names, problem, strict=True)))
    f = model(point(100))
    assert model.steps == steps
    mass = model.density(f).mean() * 2 * np.pi
    assert_allclose([model.norm(f), model.norm(f, "v"), mass], integrals, rtol=1e-11)
    assert_allclose(f[[5, 20, 31], [40, 23, 2]], values, rtol=1e-11)


def assert_matches_numpy(scheme, **keywords):
    model = vq.benchmark("c", dim=5, scheme=scheme, **keywords)
    oracle = Reference("c", model.steps, dim=5, **keywords)
    z = point(5)
    expected = oracle.imex(z[None])[0] if scheme == "imex" else oracle.implicit(z)
    assert_allclose(model(z), expected, rtol=0, atol=1e-12 * np.abs(expected).max())


@both_schemes
@pytest.mark.parametrize("time_dependent", [False, True])
@pytest.mark.parametrize(("nx", "nv"), [(1, 9), (2, 2), (3, 3), (7, 13), (33, 17), (41, 30)])
def test_awkward_sizes_match_numpy(scheme, time_dependent, nx, nv):
    assert_matches_numpy(
        scheme, nx=nx, nv=nv, epsilon=0.6, time_dependent=time_dependent, initial="equilibrium"
    )


@pytest.mark.parametrize("time_dependent", [False, True])
def test_wide_grids_take_sparse_lu_and_match_numpy(time_dependent):
    assert_matches_numpy("implicit", nx=301, nv=11, final_time=0.01, time_dependent=time_dependent)


@settings(max_examples=25, deadline=None, derandomize=True, database=None)
@given(
    scheme=st.sampled_from(["imex", "implicit"]),
    nx=st.integers(1, 50),
    nv=st.integers(8, 40),
    epsilon=st.floats(0.1, 1),
    v_max=st.floats(5, 8),
)
def test_any_grid_matches_numpy(scheme, **keywords):
    assert_matches_numpy(scheme, **keywords)


@pytest.mark.parametrize(
    ("scheme", "epsilon", "nx"),
    [
        ("imex", 1, 33),
        ("imex", 1e-3, 33),
        ("implicit", 1, 33),
        ("implicit", 1e-6, 33),
        ("implicit", 1, 301),
        ("implicit", 1e-6, 301),
    ],
)
def test_mass_and_sign_are_kept(scheme, epsilon, nx):
    model = vq.benchmark(
        "b", dim=4, scheme=scheme, epsilon=epsilon, nx=nx, times=[0, 0.03, 0.1], perturbation=None
    )
    f = model(point(4))
    assert_allclose(f.sum(axis=(1, 2)), f[0].sum(), rtol=1e-12)
    assert f.min() > 0


def orders(errors):
    return -np.diff(np.log2(errors))


@both_schemes
def test_first_order_on_a_free_mode(scheme):
    def error(n):
        model = vq.VFP(
            vq.Field(0.0, [0.0]),
            scheme=scheme,
            nx=n,
            nv=2 * n,
            steps=n,
            final_time=0.5,
            initial=lambda x, v: free_mode(0, x, v),
        )
        return model.norm(model([0]) - free_mode(0.5, model.x[:, None], model.v))

    assert_allclose(orders([error(n) for n in (16, 32, 64)]), 1, atol=0.1)


def uniform_field_error(scheme, **keywords):
    model = vq.VFP(vq.Field(0.0, [1.0]), scheme=scheme, nx=1, v_max=8, final_time=1, **keywords)
    return model.norm(model([1]) - maxwellian(model.v - (1 - np.exp(-1))))


@both_schemes
def test_first_order_in_time_and_second_in_velocity(scheme):
    in_time = [uniform_field_error(scheme, nv=1024, steps=n) for n in (16, 32, 64)]
    assert_allclose(orders(in_time), 1, atol=0.05)
    in_velocity = [uniform_field_error(scheme, nv=n, steps=20_000) for n in (32, 64, 128)]
    assert_allclose(orders(in_velocity), 2, atol=0.05)


def test_imex_names_the_steps_that_keep_it_stable():
    with pytest.raises(ValueError, match=r"steps=305 breaks the CFL limit.*at least 306 steps"):
        vq.benchmark("a", dim=2, epsilon=0.01, steps=305)
    assert vq.benchmark("a", dim=2, epsilon=0.01, steps=306, perturbation=None)([1, 1]).min() > 0
