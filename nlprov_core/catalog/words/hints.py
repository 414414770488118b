"""Words in the name of a table or column that tell what it holds."""


def wordset(text: str) -> frozenset[str]:
    return frozenset(text.split())


def pairs(text: str) -> dict[str, str]:
    """
    >>> pairs("dob=date of birth, qty=quantity")
    {'dob': 'date of birth', 'qty': 'quantity'}
    """
    halves = (pair.strip().partition("=") for pair in text.split(","))
    return {short: long for short, _, long in halves}


PREPOSITIONS = wordset("about at by for from in into of on per to under via with")
FUNCTION_WORDS = PREPOSITIONS | wordset("""
    a all an and any as both but each he her his how if it its me my no nor not one or our she than
    that the their them these they this those two us we what when where which who whom whose why you
""")

KEY_WORDS = wordset("id key pk fk uuid guid code number ref")
CODE_WORDS = wordset("""
    id key pk fk uuid guid code ssn isbn sku zip zipcode postcode phone telephone fax mobile
    extension barcode
""")
COUNT_WORDS = wordset("""
    number count total amount quantity sum rank level score points age price rating average
""")
COUNT_ENDINGS = wordset("count cnt num")
YEAR_WORDS = wordset("year season launch vintage since")
DATE_WORDS = wordset("date datetime timestamp time birthday at month created updated modified")
FLAG_OPENERS = wordset("is has had was can if should")
NOT_FLAGS = wordset("value type status version")
FLAG_ENDINGS = wordset("flag yn indicator")
SEX_WORDS = wordset("sex gender")
YES = wordset("1 y yes t true")
NO = wordset("0 n no f false")
OPPOSITES = pairs("0=1, n=y, no=yes, f=t, false=true")
BLANKS = wordset("- -- ? . n/a na nan null none unknown \\n") | {""}

# The names of columns that record when a row was touched.
BOOKKEEPING_WORDS = wordset("update updated modified created inserted timestamp")
MIGRATION_TABLES = wordset("""
    alembic_version ar_internal_metadata django_migrations flyway_schema_history knex_migrations
    knex_migrations_lock schema_migrations _prisma_migrations __efmigrationshistory android_metadata
""")

SECRET_ANYWHERE = ("password", "passphrase", "passcode", "passhash")
SECRET_ENDINGS = (
    *wordset("token secret credential credentials otp totp cvv cvc pw apikey jwt"),
    *("api key", "private key", "secret key", "access key", "session key", "encryption key"),
    *("auth key", "signing key", "security answer", "recovery code", "recovery codes"),
)
SECRET_CONTENTS = wordset("key value hash code")  # in a table of tokens
SECRET_WRAPPERS = wordset("hash hashed digest encrypted enc value")  # token_hash
SECRET_BESIDE_USERS = wordset("salt hash pass pin")  # harmless in a table of recipes or commits

FIRST_NAMES = ("first name", "given name", "forename", "personal name")
LAST_NAMES = ("last name", "surname", "family name")
NAME_QUALIFIERS = wordset("full display official long common company business legal")
LESSER_LABELS = ("label", "headline", "subject", "caption")
HANDLES = ("username", "login", "nickname", "handle")
SELF_REFERENCES = wordset("parent previous next")
COLLECTIVES = wordset("staff faculty crew personnel stock inventory equipment")
STAFF = wordset("employee staff user person worker")
STAFF_ROLES = wordset("manager supervisor super boss owner assignee creator author reporter")

PEOPLE = wordset("""
    actor actress admin administrator adult advisor agent applicant architect artist assistant
    athlete attendee author borrower boss builder buyer candidate captain chef child citizen clerk
    client coach composer conductor consultant contact contestant contractor contributor creator
    customer dependent designer developer director doctor donor driver editor employee employer
    engineer entrepreneur faculty farmer founder friend guest gymnast head host individual
    instructor investor judge lawyer leader lecturer manager member mentor nurse officer owner
    participant passenger patient performer person pilot player president producer professor reader
    recipient rep representative researcher resident reviewer rider runner salesperson seller
    senator singer speaker staff student subscriber supervisor swimmer teacher tenant trainer tutor
    user visitor volunteer voter winner worker wrestler writer
    accountant alumnus apprentice attorney auditor barber beneficiary broker caller cashier climber
    colleague commander competitor cook counselor courier curator cyclist dancer defendant delegate
    detective dispatcher examiner follower golfer governor guardian inmate inspector intern
    landlord learner listener mayor mechanic minister moderator nominee offender organizer painter
    perpetrator pharmacist photographer poet policyholder presenter prisoner pupil receptionist
    referee reporter respondent sailor scholar secretary shopper soldier spouse surgeon suspect
    tourist translator traveler traveller treasurer umpire victim viewer waiter witness
""")
# Only people have these.
PERSONAL_DETAILS = ("birth place", "birthplace", "place of birth", "hometown", "occupation", "ssn")
PERSON_ENDINGS = ("ologist", "alist", "entist", "icist", "apist", "ician", "arian", "sman", "woman")
# A table of such events, between a person and a thing, says that the person does this.
VERBS_OF_EVENTS = pairs("""
    attendance=attend, booking=book, download=download,
    enrollment=enroll in, enrolment=enroll in, like=like, participation=participate in,
    rating=rate, registration=register for, rental=rent, reservation=reserve, review=review,
    subscription=subscribe to, visit=visit
""")
# What such an event may refer to, without its being done to that.
CIRCUMSTANCES = wordset("""
    address agency branch category channel city code country currency device language location log
    method office payment region shop source status store term type
""")
COPIES = wordset("copy inventory")
EMPLOYEES = wordset("agent clerk employee librarian staff")
WORKS = wordset("""
    album article artwork book episode film movie musical novel painting paper poem post publication
    song story track
""")
ROLES_OF_VERBS = pairs("report to=manager, belong to=owner, marry to=spouse")

MONEY_WORDS = wordset("price cost amount fee salary value paid spent revenue sales")
# A column called "start hour" or "yards" does not measure anything in that unit.
NOT_UNITS_IN_NAMES = wordset("""
    second minute hour day week month year decade century degree degrees bit foot ha gal mi ns
    hundred dozen
""")
NOT_UNITS_IN_VALUES = wordset("st nd rd th am pm")
GENERIC_ENDINGS = wordset("info information detail profile master data header list table")
