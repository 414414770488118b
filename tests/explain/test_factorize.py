from hypothesis import given, settings
from hypothesis import strategies as st

from nlprov_core.provenance.factorize import Order, factorize

seeded = settings(derandomize=True, max_examples=300, deadline=None, database=None)


@st.composite
def cases(draw):
    """A join tree, a ≤T that may lift a variable to its owner's level, and some rows."""
    width = draw(st.integers(1, 5))
    owner = [None, *(draw(st.integers(0, at - 1)) for at in range(1, width))]
    above = [None]
    for parent in owner[1:]:
        above.append(above[parent] if parent and draw(st.booleans()) else parent)
    cell = st.sampled_from([0, 1, 2, None])
    rows = draw(st.lists(st.tuples(*[cell] * width), min_size=1, max_size=25))
    return rows, Order(tuple(above), tuple(owner))


def is_compatible(product, order, outside=frozenset()):
    """No variable is taken out of a sum in which the variable above it still varies."""
    known = outside | set(product.factors)
    return all(order.above[v] in (None, *known) for v in product.factors) and all(
        is_compatible(term, order, known) for total in product.sums for term in total.terms
    )


@seeded
@given(cases())
def test_a_factorization_multiplies_out_to_each_row_once(case):
    rows, order = case
    expanded = [tuple(v for _, v in sorted(r.items())) for r in factorize(rows, order).expand()]
    assert len(expanded) == len(set(rows))
    assert set(expanded) == set(rows)


@seeded
@given(cases())
def test_a_factorization_is_compatible_and_no_longer_than_its_rows(case):
    rows, order = case
    product = factorize(rows, order)
    assert is_compatible(product, order)
    assert product.length <= len(set(rows)) * len(order.above)


def test_a_shorter_factorization_is_passed_over_if_it_is_not_compatible():
    rows = [("Tova", "OASSIS"), ("Slava", "OASSIS")]
    assert str(factorize(rows, Order((None, 0), (None, 0)))) == "(Tova·OASSIS + Slava·OASSIS)"
    assert str(factorize(rows, Order((None, None), (None, 0)))) == "OASSIS·(Tova + Slava)"


def test_independent_branches_are_not_multiplied():
    rows = [("paper", author, topic) for author in "ab" for topic in "xy"]
    assert str(factorize(rows, Order((None, 0, 0), (None, 0, 0)))) == "paper·(a + b)·(x + y)"
