"""The paper's running example as a Reading, so that these tests need no parser."""

from nlprov_core.query.reading import (
    AnyOf,
    Comparison,
    Constant,
    Entity,
    Field,
    Form,
    Link,
    Operator,
    Reading,
    Thing,
    Wording,
)

ENTITIES = (
    Entity(0, "org"),
    Entity(1, "author", Link(0, (("oid", "oid"),)), wording=Wording(Form.OF)),
    Entity(2, "writes", Link(1, (("aid", "aid"),)), bridge=True),
    Entity(3, "pub", Link(2, (("wid", "wid"),)), wording=Wording(Form.ACTIVE, "publish", True)),
    Entity(
        4, "conf", Link(3, (("cid", "cid"),)), wording=Wording(Form.PREPOSITION, None, False, "in")
    ),
    Entity(5, "domainConf", Link(4, (("cid", "cid"),)), bridge=True),
    Entity(6, "domain", Link(5, (("did", "did"),)), wording=Wording(Form.COMPOUND)),
)
DATABASES = Comparison(Field(6, "dname"), Operator.EQUALS, (Constant("Databases"),))


def year(operator, value):
    return Comparison(Field(3, "pyear"), operator, (Constant(value),))


RUNNING = Reading(ENTITIES, (Thing(0),), (DATABASES, year(Operator.GREATER, 2005)))
UNION = Reading(
    ENTITIES,
    (Thing(0),),
    (DATABASES, AnyOf((year(Operator.LESS, 2005), year(Operator.GREATER, 2015)))),
)
