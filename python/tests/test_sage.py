"""Against real SageMath."""

import random

import gpcons
import pytest

pytest.importorskip("sage.all__sagemath_modules", reason="needs passagemath-modules and -brial")

from sage.crypto.boolean_function import BooleanFunction  # noqa: E402
from sage.rings.finite_rings.conway_polynomials import conway_polynomial  # noqa: E402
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


@pytest.mark.filterwarnings("ignore:.*is a root of")
@pytest.mark.parametrize("size", range(2, 12))
@pytest.mark.parametrize("modulus", ["conway", "first_lexicographic"])
def test_random_trace_forms_agree_bit_for_bit(size, modulus):
    rng = random.Random(size)
    field = GF(2**size, "a", modulus=modulus)
    a, x = field.gen(), field["x"].gen()
    chosen = None if modulus == "conway" else field.modulus()
    for _ in range(3):
        terms = [(rng.randrange(2**size), rng.randrange(2 ** (size + 1))) for _ in range(3)]
        polynomial = sum(a**power * x**exponent for power, exponent in terms)
        text = " + ".join(f"a^{power}*x^{exponent}" for power, exponent in terms)
        theirs = BooleanFunction(polynomial)
        for form in (f"Tr({text})", f"Tr({polynomial})"):
            assert gpcons.Function(form, vars=size, modulus=chosen).to_sage() == theirs
        assert gpcons.Function(polynomial).to_sage() == theirs
    assert gpcons.inspect(polynomial).nonlinearity == theirs.nonlinearity()


def test_subfield_traces_and_the_polynomial_given_back_agree():
    field = GF(2**6, "a")
    points = [field.from_integer(number) for number in range(64)]
    ours = gpcons.Function("Tr_1^3(a^9*x^9) + Tr_1^2(x^21)", vars=6, modulus=field.modulus())
    norms = [(field.gen() ** 9 * u**9, u**21) for u in points]
    assert ours.to_list() == [int(v + v**2 + v**4 + w + w**2) for v, w in norms]
    polynomial = field["x"](ours.polynomial)
    assert ours.to_list() == [int(polynomial(u)) for u in points]


@pytest.mark.parametrize("size", range(2, 25))
def test_the_default_modulus_is_conways(size):
    with pytest.warns(match="is a root of") as notes:
        gpcons.Function("Tr(a)", vars=size)
    assert f"Conway's polynomial {GF(2)['x'](conway_polynomial(2, size))};" in str(notes[0].message)


def test_a_polynomial_over_another_ring_is_refused():
    for ring in (GF(9, "a"), Integer(0).parent()):
        with pytest.raises(TypeError, match="over GF"):
            gpcons.Function(ring["x"].gen() ** 3)


def test_an_unbalanced_function_has_another_correlation_immunity_there():
    ours = gpcons.Function("x0*x1 + x2*x3")
    assert (ours.correlation_immunity, ours.to_sage().correlation_immunity()) == (0, -1)


def test_a_boolean_polynomial_goes_by_its_rings_order_of_variables():
    ring = BooleanPolynomialRing(4, "z, y10, y1, a")
    z, y10, y1, a = ring.gens()
    for polynomial in (z * a + y1 + 1, y10, ring(0), ring(1)):
        assert gpcons.Function(polynomial).hex == BooleanFunction(polynomial).truth_table("hex")
