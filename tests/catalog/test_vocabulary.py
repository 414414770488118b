import pytest

from nlprov_core.catalog import describe_catalog, hide, load_catalog, vocabulary_text
from nlprov_core.catalog.check_vocabulary import waypoints
from nlprov_core.errors import SetupError
from nlprov_core.sources import open_source

FIRM = """
    CREATE TABLE staff (id INTEGER PRIMARY KEY, name, pay, password, boss REFERENCES staff, unit);
    CREATE TABLE site (id INTEGER PRIMARY KEY, name, "k ""1"".x");
    CREATE TABLE trip (staff_id, origin REFERENCES site, goal REFERENCES site, day);
    CREATE TABLE audit (what);
    INSERT INTO staff VALUES (1, 'Ann', 10, 'hunter', NULL, 7);
    INSERT INTO site VALUES (7, 'Head Office', 'x');
    INSERT INTO trip VALUES (1, 7, 7, '01/02/2003');
"""
VOCABULARY = """
    links = [{ table = "staff", columns = "unit", target = "site", role = "base" }]
    verbs = [
        { subject = "staff", verb = ["manages"], object = "staff", via = "<staff.boss" },
        { subject = "staff", verb = "be sent to", object = "site", via = "trip.goal" },
    ]
    [tables]
    audit.hidden = true
    trip.columns.day.date_format = "%d/%m/%Y"
    [tables.STAFF]
    noun = "Colleague"
    synonyms = "worker"
    columns.PAY = { noun = "salary", unit = "USD" }
    columns.password.hidden = false
    [tables.site.columns.name]
    noun = "place"
    aliases = { HQ = "head office" }
"""


def test_every_setting_takes_effect(catalog_of):
    catalog = catalog_of(FIRM, VOCABULARY)
    staff = catalog.tables["staff"]
    assert (staff.noun, staff.synonyms) == ("colleague", ("worker", "staff"))
    assert (staff.columns["pay"].noun, staff.columns["pay"].unit) == ("salary", "dollar")
    assert "password" in staff.columns and "audit" not in catalog.tables
    assert catalog.tables["site"].label == ("name",)
    assert catalog.column("trip", "day").date_format == "%d/%m/%Y"
    assert catalog.values.find("hq")[0].parts == (("name", ("Head Office",)),)
    assert catalog.paths("staff", "site")[0][0].key.role == "base"
    assert [(v.verb, v.preposition, v.passive, waypoints(v.path)) for v in catalog.verbs] == [
        ("manage", None, False, ["<staff.boss"]),
        ("send", "to", True, ["trip.staff_id", "trip.goal"]),
    ]


def test_hiding_takes_values_and_links_along(catalog_of):
    catalog = catalog_of(
        FIRM,
        """links = [{ table = "trip", columns = "staff_id", target = "staff", hidden = true }]
        tables.site.hidden = true
        tables.staff.columns = { name.hidden = true, boss.hidden = true }""",
    )
    assert catalog.foreign_keys == ()
    assert catalog.values.find("Ann") == catalog.values.find("Head Office") == ()
    assert catalog.tables["staff"].label == ("id",)


@pytest.mark.parametrize(
    ("vocabulary", "message"),
    [
        ("tables = [", "not valid TOML"),
        ("version = 2", "at version: this release reads only version 1"),
        ("tabels = {}", "no setting 'tabels'. The choices are: tables,"),
        ("tables.staf.noun = 'x'", "no table 'staf'. The choices are: staff,"),
        ("tables.staff.synonym = 'x'", "at tables.staff: there is no setting 'synonym'"),
        ("tables.staff = 'x'", "at tables.staff: expected settings"),
        ("tables.staff.noun = ' '", "cannot be empty"),
        ("tables.staff.columns.pya.hidden = true", "no column 'pya'. The choices are: pay,"),
        ("tables.staff.columns.pay.kind = 'money'", "'text', 'number', 'year', 'date' or 'flag'"),
        ("tables.trip.columns.day.date_format = 'dd/mm'", 'write it as "%d/%m/%Y"'),
        ("tables.trip.columns.day.date_format = '%Y.%m'", "no value of this column has that form"),
        ("tables.staff.label = 'password'", "'password' is hidden"),
        ("tables.site.columns.name.aliases.HQ = 'Hed'", "no stored value 'Hed'.*Head Office"),
        ("tables.staff.columns.pay.aliases.top = '10'", "only a text column"),
        ("tables.staff.hidden = true\ntables.STAFF.noun = 'x'", "twice"),
        ("links = [{ table = 'staff' }]", r"at links\[1\].columns: this is required"),
        ("links = [{ table = 'staff', columns = 'unit', target = 'audit' }]", "target_columns"),
        ("verbs = [{ subject = 'staff', verb = 'x', object = 'audit' }]", "nothing joins"),
        ("verbs = [{ subject = 'trip', verb = 'x', object = 'site', via = 'y' }]", "trip.goal"),
    ],
)
def test_a_mistake_gets_one_line_that_names_the_file(catalog_of, vocabulary, message):
    with pytest.raises(SetupError, match=message) as raised:
        catalog_of(FIRM, vocabulary)
    assert "0.toml" in str(raised.value) and "\n" not in str(raised.value)


def test_a_missing_file(tmp_path):
    with open_source("paper") as source, pytest.raises(SetupError, match="No such file"):
        load_catalog(source, tmp_path / "missing.toml")


@pytest.mark.parametrize("vocabulary", [None, VOCABULARY])
def test_a_written_vocabulary_loads_back_the_same(catalog_of, vocabulary):
    first = catalog_of(FIRM, vocabulary)
    written = vocabulary_text(first)
    second = catalog_of(FIRM, written)
    stated = str(describe_catalog(first)).replace(" · inferred", "")
    assert str(describe_catalog(second)) == stated.replace(hide.SECRET, hide.BY_OWNER)
    assert second.values.find("hq") == first.values.find("hq")
    assert "hunter" not in written


def test_the_description_shows_what_was_guessed_and_hidden(catalog_of):
    lines = str(describe_catalog(catalog_of(FIRM))).splitlines()
    assert "staff: staff · 1 row · people · named by name" in lines
    assert "  day: day · date from 2003 to 2003, stored as %m/%d/%Y" in lines
    assert "  trip(staff_id) → staff(id) · inferred" in lines
    assert "  staff.password: looks secret" in lines
