"""Words that add nothing, provided that the Reading already does what they ask."""

from nlprov_core.understanding.lexicon.function_words import word_set

DISTRIBUTING = word_set("each every different distinct unique grouped")
TOTALLING = word_set("total overall")
ORDERING = word_set("order ordered sorted ranked arranged")
PEOPLE = word_set("person individual")
AFTER_A_TABLE = word_set("member item entry row")  # "staff members"
AFTER_A_COLUMN = word_set(  # "enrollment number"
    "number amount level status type score size rate percentage figure year address count"
)
