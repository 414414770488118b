import pytest

from nlprov_core.english import thesaurus


@pytest.mark.parametrize(
    ("word", "other", "pos"),
    [
        ("film", "movie", "NOUN"),
        ("client", "customer", "NOUN"),
        ("motion picture", "movie", "NOUN"),
        ("buy", "purchase", "VERB"),
        ("big", "large", "ADJ"),
    ],
)
def test_common_senses_weigh_much_both_ways(word, other, pos):
    assert 0.6 < thesaurus.synonyms(word, pos)[other] == thesaurus.synonyms(other, pos)[word] <= 1


def test_rare_senses_weigh_little_and_come_last():
    found = thesaurus.synonyms("car", "NOUN")
    assert found["gondola"] < 0.3
    assert list(found.values()) == sorted(found.values(), reverse=True)


def test_parts_of_speech_stay_apart():
    assert "reserve" in thesaurus.synonyms("book", "VERB")
    assert "reserve" not in thesaurus.synonyms("book", "NOUN")


def test_broader_ignores_people_of_that_name():
    assert "musician" in thesaurus.broader("singer", "NOUN")
    assert "inventor" not in thesaurus.broader("singer", "NOUN")


@pytest.mark.parametrize(
    "pair", ["publish publication", "write writer", "rent rental", "supply supplier"]
)
def test_derived_goes_both_ways(pair):
    verb, noun = pair.split()
    assert thesaurus.derived(verb)[noun] == thesaurus.derived(noun)[verb] > 0.5


@pytest.mark.parametrize("pair", ["old age", "tall height", "heavy weight", "huge size"])
def test_attributes(pair):
    adjective, noun = pair.split()
    assert thesaurus.attributes(adjective)[0] == noun


@pytest.mark.parametrize(
    ("adjective", "names"),
    [
        ("German", {"germany"}),
        ("french", {"france"}),
        ("american", {"united states", "usa", "us"}),
        ("british", {"united kingdom", "uk"}),
        ("european", {"europe"}),
    ],
)
def test_pertains_to(adjective, names):
    assert names <= set(thesaurus.pertains_to(adjective))


@pytest.mark.parametrize("word", ["paper", "papers", "wrote", "which", "Germany"])
def test_words(word):
    assert thesaurus.is_word(word)


@pytest.mark.parametrize("word", ["", "pape", "sigmod", "zzzzzz", "ÿ"])
def test_unknown_words(word):
    assert not thesaurus.is_word(word)
    assert not thesaurus.synonyms(word, "NOUN")
    assert thesaurus.attributes(word) == ()
