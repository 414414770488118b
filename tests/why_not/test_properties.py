"""What must hold of any Reading, checked on generated ones over the shop database."""

from dataclasses import replace

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from nlprov_core.catalog import load_catalog
from nlprov_core.provenance.why_not.inquiry import Inquiry
from nlprov_core.provenance.why_not.suspects import Suspect
from nlprov_core.provenance.why_not.verdict import judge
from nlprov_core.query.reading import (
    Aggregate,
    AllOf,
    Among,
    AnyOf,
    Comparison,
    Constant,
    Entity,
    Field,
    Function,
    Link,
    Operator,
    Reading,
    Sort,
    Thing,
    entities_in,
)
from nlprov_core.query.to_sql import Ranking
from nlprov_core.sources import open_source
from nlprov_core.text import Role
from tests.query.shop import build_shop

CUSTOMER = Thing(0)
CHAIN = (
    Entity(0, "customer"),
    Entity(1, "invoice", Link(0, (("id", "customer_id"),))),
    Entity(2, "invoice_product", Link(1, (("id", "invoice_id"),)), bridge=True),
    Entity(3, "product", Link(2, (("product_id", "id"),))),
)
INVOICES = Aggregate(Function.COUNT, Thing(1))
SPENDERS = Reading(
    (Entity(10, "customer"), Entity(11, "invoice", Link(10, (("id", "customer_id"),)))),
    (Thing(10),),
    (Comparison(Field(11, "total"), Operator.GREATER, (Constant(100),)),),
)
BOUNDS = (Operator.LESS, Operator.AT_LEAST, Operator.GREATER, Operator.EQUALS)


def comparisons(term, operators, values):
    operands = st.sampled_from(values).map(lambda value: (Constant(value),))
    return st.builds(Comparison, st.just(term), st.sampled_from(operators), operands, st.booleans())


LEAVES = (
    comparisons(Field(0, "age"), BOUNDS, (22, 30, 50)),
    comparisons(Field(0, "city"), (Operator.EQUALS, Operator.CONTAINS), ("Paris", "Rome")),
    st.builds(Among, st.just((CUSTOMER,)), st.just(SPENDERS), st.booleans()),
    comparisons(Field(1, "total"), BOUNDS, (20, 100, 500)),
    comparisons(Field(3, "price"), BOUNDS, (5, 20, 200)),
    comparisons(Field(3, "name"), (Operator.EQUALS,), ("Lamp", "Desk", "Vase")),
)


@st.composite
def branches(draw, sizes=(1, 2, 4)):
    size = draw(st.sampled_from(sizes))
    leaves = st.one_of(LEAVES).filter(lambda leaf: max(entities_in(leaf)) < size)
    pairs = st.tuples(leaves, leaves)
    either = st.tuples(leaves, leaves | pairs.map(AllOf)).map(AnyOf)
    conditions = draw(st.lists(leaves | either, max_size=3))
    having = comparisons(INVOICES, BOUNDS, (1, 2, 3))
    groups = draw(st.lists(having, max_size=1)) if size > 1 else []
    return Reading(CHAIN[:size], (CUSTOMER,), tuple(conditions), having=tuple(groups))


@st.composite
def readings(draw):
    reading = replace(draw(branches()), union=tuple(draw(st.lists(branches(), max_size=1))))
    if draw(st.booleans()):
        order = (Sort(Field(0, "age"), descending=draw(st.booleans())),)
        return replace(reading, order=order, limit=draw(st.integers(1, 2)))
    return reading


@pytest.fixture(scope="module")
def inquiry(tmp_path_factory):
    with open_source(build_shop(tmp_path_factory.mktemp("shop"))) as source:
        yield Inquiry(source, load_catalog(source))


def customers(inquiry, reading):
    ranking = Ranking(reading, inquiry.catalog)
    return {row.identity[0][0] for row in ranking.read(inquiry.source.fetch(ranking.page()))}


@seed(1)
@settings(max_examples=120, deadline=None, database=None)
@given(readings(), st.integers(1, 6))
def test_lifting_what_is_blamed_makes_an_answer(inquiry, reading, customer):
    verdict = judge(replace(inquiry, suspect=Suspect(CUSTOMER, (customer,))), reading)
    is_cut = verdict.is_cut(verdict.best_row())
    is_blamed = is_cut or not verdict.meets_conditions
    assert is_blamed == (customer not in customers(inquiry, reading))
    lifted = replace(verdict.lifted(), limit=None) if is_cut else verdict.lifted()
    assert customer in customers(inquiry, lifted)


@seed(2)
@settings(max_examples=50, deadline=None, database=None)
@given(branches(), st.integers(1, 6))
def test_no_condition_is_blamed_needlessly(inquiry, reading, customer):
    verdict = judge(replace(inquiry, suspect=Suspect(CUSTOMER, (customer,))), reading)
    blame = verdict.nearest.blame
    for condition in blame.conditions:
        conditions = (*blame.lifted.conditions, condition)
        restored = replace(blame.lifted, conditions=conditions, having=())
        assert customer not in customers(inquiry, restored)


@seed(3)
@settings(max_examples=40, deadline=None, database=None)
@given(readings(), st.sampled_from(["Bob Ray", "Émile Roy", "Dee Fox"]))
def test_every_missing_answer_gets_marked_words(shop, reading, name):
    result = shop.run(reading)
    text = result.why_not(name)
    is_marked = any(run.role is Role.MARKED for line in text.lines for run in line.runs)
    assert is_marked == ((name,) not in list(result.rows()))
    assert "None" not in str(text)


@seed(4)
@settings(max_examples=40, deadline=None, database=None)
@given(readings())
def test_the_closest_question_has_answers(shop, reading):
    result = shop.run(reading)
    emptiness = result.why_empty()
    if result.total:
        assert emptiness.closest is None
    else:
        assert shop.run(emptiness.closest).total
