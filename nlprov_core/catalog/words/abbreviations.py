"""How programmers shorten and join words in names."""

from nlprov_core.catalog.words.hints import pairs, wordset

ABBREVIATIONS = pairs("""
    abbr=abbreviation, abbrev=abbreviation, acct=account, addr=address, amt=amount,
    appt=appointment, apt=apartment, attr=attribute, avg=average, bal=balance, bldg=building,
    cd=code, cnt=count, conf=conference, cred=credit, crs=course, ctry=country, curr=currency,
    cust=customer, dept=department, desc=description, descr=description, dest=destination,
    doc=document, dob=date of birth, dt=date, dttm=date, emp=employee, empl=employee,
    fname=first name, firstname=first name, freq=frequency, govt=government, grp=group, hr=hour,
    hrs=hours, ht=height, img=image, init=initial, lang=language, lat=latitude, lbl=label,
    len=length, lname=last name, lastname=last name, lng=longitude, loc=location, lon=longitude,
    lvl=level, max=maximum, mfr=manufacturer, mgr=manager, min=minimum, minit=middle initial,
    mins=minutes, mname=middle name, msg=message, nbr=number, nm=name, nr=number, num=number,
    org=organization, pct=percent, perc=percent, pmt=payment, pos=position, prereq=prerequisite,
    prev=previous, prod=product, prof=professor, pwd=password, passwd=password, qty=quantity,
    sal=salary, secs=seconds, seq=sequence, src=source, stu=student, tel=telephone, tot=total,
    ts=timestamp, txn=transaction, txt=text, usr=user, val=value, wt=weight, yr=year, yrs=years,
    bdate=birth date, birthdate=birth date, adr=address, cfg=configuration, cmt=comment,
    categ=category, dur=duration, invc=invoice, mth=month, natl=national, ord=order,
    pkg=package, pts=points, prc=price, proj=project, rcvd=received, sched=schedule, svc=service,
    trx=transaction, whse=warehouse, wk=week, cntry=country, hdr=header, dtl=detail, sts=status
""")

# Abbreviations that mean something else as the last of several words: duration_min, order_no.
AT_THE_END = pairs("min=minutes, sec=seconds, no=number")

# Words of their own that also stand for a longer one, in a key such as cat_id.
CLIPPED_WORDS = wordset("cat pat pub sub")

# These are a person's names only beside each other; alone, the letter may be the table's initial.
NAME_PARTS = wordset("fname lname mname")

# The first is the second only in a table that also has a column called the third.
BESIDE = (("long", "longitude", "lat"), ("long", "longitude", "latitude"))

# Words that the dictionary lacks, and that must not be split.
WHOLE_WORDS = wordset("""
    api app apps backend barcode blog bluetooth changelog chatroom checkin checkout county counties
    dataset datetime ecommerce email euro euros filename frontend hashtag homepage hometown hostname
    inbox info isbn login logon logout metadata namespace offline online overpayment overpayments
    playlist playlists podcast postcode rep roadmap screenshot shareholding signup sku smartphone
    ssn timeline timestamp timezone tryout url username uuid guid watchlist webhook webpage website
    wifi wishlist workflow workspace zipcode
""")

# Words whose capitals mark no cut: RAM_MiB, WiFi.
CAMEL_CASE_WORDS = wordset("kib mib gib tib kb mb gb tb kw kwh mah mhz ghz wifi phd ios ph")

# A name splits only into dictionary words of four letters or more, and these.
SHORT_WORDS = wordset("""
    id no of to by in on at is has per for and age air art bar bed box bus buy car day due end fax
    fee gas job key law lot log map net new old out pay pet row run sex tag tax top use web win zip
    api sku ssn url
""")

# Leading words of table names that say what sort of table it is, not what it holds.
TABLE_PREFIXES = wordset("tbl tb t ref dim fact fct lkp lu stg vw v all")
TABLE_SUFFIXES = wordset("tbl dim lookup")

# Other ways to say a whole column name.
COLUMN_SYNONYMS = (
    ("first name", "given name", "forename", "personal name"),
    ("last name", "surname", "family name"),
    ("date of birth", "birth date", "birthday"),
    ("sex", "gender"),
    ("phone", "telephone", "phone number"),
    ("email", "email address", "e mail"),
    ("postal code", "zip code", "postcode", "zipcode", "zip"),
    ("homepage", "home page", "website"),
    *(("jan", "january"), ("feb", "february"), ("mar", "march"), ("apr", "april"), ("jun", "june")),
    *(("jul", "july"), ("aug", "august"), ("sep", "september"), ("oct", "october")),
    *(("nov", "november"), ("dec", "december")),
)
