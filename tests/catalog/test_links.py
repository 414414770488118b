"""Links and verbs that the schema does not declare."""

import pytest

from tests.catalog.test_tables import links, verbs


def table(definition, *rows):
    name = definition.split()[0]
    inserts = "".join(f"INSERT INTO {name} VALUES ({row});" for row in rows)
    return f"CREATE TABLE {definition}; {inserts}"


TEAMS = table("team (id INTEGER PRIMARY KEY, name)", "1, 'A'", "2, 'B'", "3, 'C'")


@pytest.mark.parametrize(
    ("column", "values", "linked"),
    [
        ("team", (1, 2), True),
        ("winning_team", (1, 2), True),
        ("team_id_2", (1, 2), True),
        ("team", (1, 9), False),
        ("teams", (1, 2), False),
        ("team_rank", (1, 2), False),
        ("total_team", (1, 2), False),
        ("goals", (1, 2), False),
    ],
)
def test_a_number_is_a_link_only_if_it_names_one_thing(catalog_of, column, values, linked):
    catalog = catalog_of(TEAMS + table(f"game ({column})", *values))
    assert list(links(catalog)) == [f"game.{column} team"] * linked


@pytest.mark.parametrize(("first_id", "linked"), [(7001, True), (1, False)])
def test_a_role_links_to_people_whose_ids_are_no_coincidence(catalog_of, first_id, linked):
    ids = range(first_id, first_id + 3)
    catalog = catalog_of(table("teacher (id PRIMARY KEY)", *ids) + table("thesis (advisor)", *ids))
    assert [key.role for key in catalog.foreign_keys] == ["advisor"] * linked


def test_a_shared_column_links_tables_that_have_no_other_link(catalog_of):
    rooms = table("teacher (name, classroom)", "'A', 101", "'B', 102", "'C', 103")
    pupils = ("101, 1", "101, 1", "102, 2", "103, 3")
    alone = catalog_of(rooms + table("pupil (classroom, age)", *pupils))
    assert list(links(alone)) == ["pupil.classroom teacher"]
    joined = catalog_of(rooms + TEAMS + table("pupil (classroom, team_id)", *pupils))
    assert list(links(joined)) == ["pupil.team_id team"]


def test_a_part_of_a_composite_key_also_links_to_its_own_table(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE course (course_id PRIMARY KEY);
        CREATE TABLE section (course_id REFERENCES course, term, PRIMARY KEY (course_id, term));
        CREATE TABLE exam (course_id, term, FOREIGN KEY (course_id, term) REFERENCES section);
    """)
    assert links(catalog)["exam.course_id course"].inferred
    assert not links(catalog)["exam.course_id+term section"].inferred


def test_a_declared_manager_is_not_second_guessed(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE manager (id PRIMARY KEY);
        CREATE TABLE staff (id PRIMARY KEY, manager_id REFERENCES staff);
    """)
    assert list(links(catalog)) == ["staff.manager_id staff"]


RENTALS = """
    CREATE TABLE customer (id PRIMARY KEY); CREATE TABLE staff (id PRIMARY KEY);
    CREATE TABLE store (id PRIMARY KEY); CREATE TABLE film (id PRIMARY KEY);
    CREATE TABLE console (id PRIMARY KEY);
    CREATE TABLE copy (id PRIMARY KEY, film_id, store_id);
    CREATE TABLE rental (id PRIMARY KEY, staff_id, customer_id, store_id, day, {});
"""


def test_an_event_between_a_person_and_a_thing_gives_a_verb(catalog_of):
    assert verbs(catalog_of(RENTALS.format("copy_id"))) == {
        ("customer", "rent", None, "copy", False),
        ("customer", "rent", None, "film", False),
    }


def test_an_event_with_two_things_gives_none(catalog_of):
    assert verbs(catalog_of(RENTALS.format("copy_id, console_id"))) == set()


def test_people_are_told_by_their_details_and_not_by_a_relations_name(catalog_of):
    catalog = catalog_of("""
        CREATE TABLE luthier (id PRIMARY KEY, name, hometown);
        CREATE TABLE guild (id PRIMARY KEY, name);
        CREATE TABLE paying_member (luthier_id, guild_id, fee);
    """)
    assert [table.name for table in catalog.tables.values() if table.person] == ["luthier"]


def test_tables_with_an_applications_prefix(catalog_of):
    catalog = catalog_of(
        table("auth_user (id PRIMARY KEY, username)", "1, 'ann'")
        + table("blog_post (id PRIMARY KEY, title, author_id, edited_by)", "1, 'Hi', 1, 1")
        + table("blog_tag (id PRIMARY KEY, name)", "1, 'news'")
        + table("blog_post_tags (id PRIMARY KEY, post_id, tag_id)", "1, 1, 1")
    )
    assert set(links(catalog)) == {
        "blog_post.author_id auth_user",
        "blog_post.edited_by auth_user",
        "blog_post_tags.post_id blog_post",
        "blog_post_tags.tag_id blog_tag",
    }
    assert "post" in catalog.tables["blog_post"].synonyms
    assert catalog.tables["blog_post_tags"].is_link


def test_a_prefix_that_is_no_word_is_dropped(catalog_of):
    catalog = catalog_of("CREATE TABLE wp_posts (a); CREATE TABLE wp_users (a)")
    assert [table.noun for table in catalog.tables.values()] == ["post", "user"]
