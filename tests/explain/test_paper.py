"""The paper's own questions, from English to the sentences that it prints."""

import pytest

from nlprov_core import Engine
from tests.instances import PAPER_VOCABULARY, instance_path

RUNNING = "return the organization of authors who published papers in database conferences"
FACTORIZED = """\
TAU is the organization of
  Tova M. who published
    in VLDB
      'Querying...' in 2006 and
      'Monitoring...' in 2007
    and in SIGMOD in 2014
      'OASSIS...' and 'A sample...'
  and Slava N. who published 'OASSIS...' in SIGMOD in 2014."""
# A question from the paper's table of use cases, one assignment, and the summary on `demo`.
USE_CASES = """\
authors from TAU
Tova M. is an author from TAU.
Tova M. is an author from TAU.

the homepage of SIGMOD
http://www.sigmod2011.org/ is the homepage of SIGMOD.
http://www.sigmod2011.org/ is the homepage of SIGMOD.

the domain of VLDB
Databases is the domain of VLDB.
Databases is the domain of VLDB.

the domain of conferences
Databases is the domain of SIGMOD.
Databases is the domain of 4 conferences.

the year of VLDB paper
2005 is the year of the VLDB paper 'Views with a Memory'.
2005 is the year of the VLDB paper 'Views with a Memory'.

authors who published in papers in a journal
Susan D. published 'Putting lipstick on Pig...' in CORR.
Susan D. published 'Putting lipstick on Pig...' in CORR.

the authors who published papers in SIGMOD before 2015 and after 2005
Tova M. published 'OASSIS...' in SIGMOD in 2014.
Tova M. published 2 papers in SIGMOD in 2014.

the authors from TAU who published papers in VLDB
Tova M. from TAU published 'Monitoring...' in VLDB.
Tova M. from TAU published 2 papers in VLDB.

the authors who published papers in database conferences
Tova M. published 'OASSIS...' in SIGMOD.
Tova M. published 5 papers in 3 conferences.

the authors who published papers in VLDB or SIGMOD after 2005
Tova M. published 'OASSIS...' in SIGMOD in 2014.
Tova M. published 4 papers in VLDB or SIGMOD in 2006–2014."""
USER_STUDY = """\
the homepage of SIGMOD
the papers whose title contains 'OASSIS'
the papers which were published in conferences in database area
the authors who published papers in SIGMOD after 2005
the authors who published papers in SIGMOD before 2015 and after 2005
the authors who published papers in database conferences
the organization of authors who published papers in database conferences after 2005
the authors from TAU who published papers in VLDB
the area of conferences
the authors who published papers in database conferences after 2005
the conferences that presented papers published in 2005 by authors from organization
the years of paper published by authors from IBM
the authors who published papers in VLDB or SIGMOD after 2005
the authors from TAU or HUJI who published papers in VLDB or SIGMOD
the papers published by authors from TAU or HUJI"""


def test_the_running_example_comes_out_as_printed(paper):
    result = paper.ask(f"{RUNNING} after 2005")
    tau, upenn = result.answers()
    assert str(result.heading) == "2 organizations · domain is Databases · year after 2005"
    assert str(tau.single()) == (
        "TAU is the organization of Tova M. who published 'OASSIS...' in SIGMOD in 2014."
    )
    assert str(tau.factorized()) == FACTORIZED
    assert str(upenn.factorized()) == (
        "UPENN is the organization of Susan D. who published 'OASSIS...' in SIGMOD in 2014."
    )
    assert str(tau.summary()) == (
        "TAU is the organization of 2 authors who published 4 papers in 2 conferences in 2006–2014."
    )
    assert " ".join(str(tau.summary(1)).split()) == (
        "TAU is the organization of Tova M. who published 4 papers in 2 conferences in 2006–2014 "
        "and Slava N. who published 'OASSIS...' in SIGMOD in 2014."
    )


def test_a_union_merges_the_provenance_of_its_branches(tmp_path):
    with Engine.open(instance_path("union", tmp_path), PAPER_VOCABULARY) as engine:
        (tau,) = engine.ask(f"{RUNNING} before 2005 or after 2015").answers()
        assert sorted(row["year"] for row in tau.assignments()) == [2004, 2016]
        assert str(tau.factorized()).splitlines() == [
            "TAU is the organization of Tova M. who published",
            "  'Positive Active XML' in PODS in 2004 and",
            "  'Rudolf...' in VLDB in 2016.",
        ]


def test_the_faulty_instance_blames_the_words_that_were_typed(tmp_path):
    with Engine.open(instance_path("faulty", tmp_path), PAPER_VOCABULARY) as engine:
        assert f"{RUNNING} [after 2005]" in str(engine.ask(f"{RUNNING} after 2005").why_not("TAU"))


@pytest.mark.parametrize("case", USE_CASES.split("\n\n"), ids=lambda case: case.split("\n")[0])
def test_use_case(demo, case):
    question, single, summary = case.splitlines()
    answer = demo.ask(f"Return {question}").answers()[0]
    assert (str(answer.single()), str(answer.summary())) == (single, summary)


@pytest.mark.parametrize("question", USER_STUDY.splitlines())
def test_the_demo_answers_every_question_of_the_user_study(demo, question):
    result = demo.ask(f"Return {question}")
    assert result.total > 0
    assert "sample data" in str(result.notes[-1])


def test_an_owner_can_add_a_summary_function():
    decades = {"pub.pyear": lambda years: f"{len({year // 10 for year in years})} decades"}
    with Engine.open("paper", summaries=decades) as engine:
        tau = engine.ask(f"{RUNNING} after 2005").answers()[0]
        assert str(tau.summary()).endswith("in 2 conferences in 2 decades.")
