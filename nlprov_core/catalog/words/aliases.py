"""Names that mean the same value in any database. Each group is a line; any name may be stored."""

from nlprov_core.catalog.words.hints import SEX_WORDS, wordset


def _groups(text: str) -> tuple[tuple[str, ...], ...]:
    lines = text.replace("\n", ";").split(";")
    return tuple(tuple(map(str.strip, line.split(","))) for line in lines if line.strip())


_COUNTRIES = _groups("""
    united states, usa, us, the us, united states of america, america, american
    united kingdom, uk, great britain, britain, british; england, english; scotland, scottish
    wales, welsh; ireland, irish; france, french; germany, german; spain, spanish; italy, italian
    portugal, portuguese; netherlands, holland, dutch; belgium, belgian; switzerland, swiss
    austria, austrian; denmark, danish; norway, norwegian; sweden, swedish; finland, finnish
    iceland, icelandic; poland, polish; czech republic, czechia, czech; slovakia, slovak
    hungary, hungarian; romania, romanian; bulgaria, bulgarian; greece, greek; croatia, croatian
    serbia, serbian; ukraine, ukrainian; russia, russian federation, russian; turkey, turkish
    israel, israeli; egypt, egyptian; morocco, moroccan; nigeria, nigerian; kenya, kenyan
    ethiopia, ethiopian; ghana, ghanaian; south africa, south african; saudi arabia, saudi
    united arab emirates, uae, emirati; iran, iranian; iraq, iraqi; india, indian
    pakistan, pakistani; bangladesh, bangladeshi; china, chinese; taiwan, taiwanese; japan, japanese
    south korea, korea, korean, south korean; vietnam, vietnamese; thailand, thai
    malaysia, malaysian; singapore, singaporean; indonesia, indonesian; philippines, filipino
    australia, australian; new zealand, new zealander; canada, canadian; mexico, mexican
    cuba, cuban; brazil, brazilian; argentina, argentinian, argentine; chile, chilean
    colombia, colombian; peru, peruvian; venezuela, venezuelan
""")
_STATES = _groups("""
    alabama, al; alaska, ak; arizona, az; arkansas, ar; california, ca; colorado, co
    connecticut, ct; delaware, de; florida, fl; georgia, ga; hawaii, hi; idaho, id; illinois, il
    indiana, in; iowa, ia; kansas, ks; kentucky, ky; louisiana, la; maine, me; maryland, md
    massachusetts, ma; michigan, mi; minnesota, mn; mississippi, ms; missouri, mo; montana, mt
    nebraska, ne; nevada, nv; new hampshire, nh; new jersey, nj; new mexico, nm; new york, ny
    north carolina, nc; north dakota, nd; ohio, oh; oklahoma, ok; oregon, or; pennsylvania, pa
    rhode island, ri; south carolina, sc; south dakota, sd; tennessee, tn; texas, tx; utah, ut
    vermont, vt; virginia, va; washington, wa; west virginia, wv; wisconsin, wi; wyoming, wy
""")
_SEXES = _groups("""
    female, f, females, woman, women, girl, girls
    male, m, males, man, men, boy, boys
""")

# The groups apply to columns whose names have one of these words.
COMMON_ALIASES = (
    (wordset("country nationality nation citizenship origin headquarters location"), _COUNTRIES),
    (wordset("state"), _STATES),
    (SEX_WORDS, _SEXES),
)
