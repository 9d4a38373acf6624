"""Against real SageMath."""

import random

import gpcons
import pytest

pytest.importorskip("sage.all__sagemath_modules", reason="needs passagemath-modules and -brial")

from sage.crypto.boolean_function import BooleanFunction  # noqa: E402
from sage.rings.finite_rings.finite_field_constructor import GF  # noqa: E402
from sage.rings.integer import Integer  # noqa: E402
from sage.rings.polynomial.pbori.pbori import BooleanPolynomialRing  # noqa: E402


@pytest.mark.parametrize("size", range(1, 9))
def test_functions_go_there_and_back_with_the_same_anf_and_figures(size):
    values = random.Random(size).choices([0, 1], k=2**size)
    theirs = BooleanFunction(values)
    ours = gpcons.Function(theirs)
    assert ours.to_list() == values and ours.to_sage() == theirs
    anf = theirs.algebraic_normal_form()
    # SageMath calls a single variable x.
    written = str(anf).replace("x", "x0") if size == 1 else str(anf)
    assert sorted(ours.anf.split(" + ")) == sorted(written.split(" + "))
    assert gpcons.Function(anf) == ours
    assert ours.nonlinearity == theirs.nonlinearity()
    assert ours.walsh_spectrum.tolist() == list(theirs.walsh_hadamard_transform())
    assert ours.autocorrelation.tolist() == list(theirs.autocorrelation())


def test_sagemaths_numbers_and_functions_serve_as_arguments():
    built = gpcons.build(Integer(6), rng_seed=Integer(1), threads=Integer(1))
    theirs = built.function.to_sage()
    assert theirs.nonlinearity() == 26
    assert gpcons.nonlinearities([theirs, theirs]).tolist() == [26, 26]
    assert gpcons.inspect(theirs).algebraic_immunity == theirs.algebraic_immunity()
    assert gpcons.compare(theirs, built, "ea")
    for ring in (Integer, GF(2)):
        assert gpcons.Function([ring(value) for value in built.function]) == built.function


def test_a_polynomial_over_a_field_is_not_taken_for_its_coefficients():
    x = GF(2**7, "a")["x"].gen()
    for call in (gpcons.Function, gpcons.inspect, lambda p: gpcons.Function(p, vars=7)):
        with pytest.raises(TypeError, match="SageMath"):
            call(x**3)


def test_a_boolean_polynomial_goes_by_its_rings_order_of_variables():
    ring = BooleanPolynomialRing(4, "z, y10, y1, a")
    z, y10, y1, a = ring.gens()
    for polynomial in (z * a + y1 + 1, y10, ring(0), ring(1)):
        assert gpcons.Function(polynomial).hex == BooleanFunction(polynomial).truth_table("hex")
