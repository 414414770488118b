"""Wordings, with "; " between them, and the SQL that they mean. `Scene` fills the slots."""

_THINGS = "SELECT {A} FROM {from}"
_WHERE = _THINGS + " WHERE "
_COUNT = "SELECT count(DISTINCT {A_key}) FROM {from} WHERE "
_BY_THING = _THINGS + " GROUP BY {A_key} "
_NONE = "SELECT {A} FROM {alone} WHERE {A_key} NOT IN (SELECT {A_key} FROM {from}"

PATTERNS: tuple[tuple[str, str], ...] = (
    ("{A_plural}; what {A_plural} do we have; which {A_plural} are there", _THINGS),
    ("{A_plural} {in} {A_value}; which {A_plural} are {in} {A_value}", _WHERE + "{A_value}"),
    ("{A_value} {A_plural}", _WHERE + "{A_value}"),
    ("{A_value} or {A_value2} {A_plural}", _WHERE + "{A_value} OR {A_value2}"),
    ("{A_name}; tell me about {A_name}", _WHERE + "{A_name}"),
    (
        "how many {A_value} {A_plural}; how many {A_plural} are {in} {A_value}",
        _COUNT + "{A_value}",
    ),
    (
        "{A_plural} {in} {A_value} and {A_value2}; {A_plural} {in} {A_value} or {A_value2}",
        _WHERE + "{A_value} OR {A_value2}",
    ),
    ("{A_plural} not {in} {A_value}; {A_plural} outside {A_value}", _WHERE + "NOT {A_value}"),
    ("{A_plural} by {B_agent}; what {A_plural} are there by {B_agent}", _WHERE + "{B_name}"),
    ("{A_plural} with {B_plural} by {C_agent}", _WHERE + "{C_name}"),
    ("{A_plural} {of} {B_name}; the {A} {of} {B_name}", _WHERE + "{B_name}"),
    (
        "{B_name} {A_plural}; {B_name}'s {A_plural}; what {A_plural} does {B_name} have; "
        "which {A} is {B_name} in; {A_plural} {of} the {B_name} {B}",
        _WHERE + "{B_name}",
    ),
    (
        "how many {A_plural} does {B_name} have; how many {A_plural} are {of} {B_name}; "
        "how many {B_name} {A_plural} are there",
        _COUNT + "{B_name}",
    ),
    ("{A_plural} {in} {B_value}; {A_plural} {of} {B_value} {B_plural}", _WHERE + "{B_value}"),
    ("the {A} of {B_plural}; {A_plural} with {B_plural}; {A_plural} that have a {B}", _THINGS),
    (
        "{A_plural} with {B_plural} {of} {C_name}; the {A} of {B_plural} {of} {C_name}; "
        "{A_plural} {of} {C_name} {B_plural}; {A_plural} that have {B_plural} in {C_name} {C}",
        _WHERE + "{C_name}",
    ),
    (
        "the {A} of {B_plural} who have {C_plural} {in} {C_value}; "
        "{A_plural} with {B_plural} in {C_value} {C_plural}",
        _WHERE + "{C_value}",
    ),
    (
        "{A_plural} {in} {A_value} that have {B_plural} {of} {C_name}",
        _WHERE + "{A_value} AND {C_name}",
    ),
    (
        "the {A} of {B_plural} that have {C_plural} before {C_year} or after {C_year}; "
        "{A_plural} with {B_plural} that have {C_plural} after {C_year} or before {C_year}",
        _WHERE + "{C_years} != {C_year}",
    ),
    (
        "the {A_plural} that have {B_plural} in {B_year} with {C_plural}; "
        "the {A_plural} who {did} {B_plural} from {B_year} that have a {C}",
        _WHERE + "{B_years} = {B_year}",
    ),
    (
        "the {A_plural} {in} {A_value} that have {B_value} {B_plural} {of} {C_name} or {C_name2}",
        _WHERE + "{A_value} AND {B_value} AND ({C_name} OR {C_name2})",
    ),
    (
        "the {A} of {B_plural} {in} {B_value} that have {C_plural} with {C_number} of at least "
        "{C_amount}",
        _WHERE + "{B_value} AND {C_number} >= {C_amount}",
    ),
    ("{A_plural} that have {B_plural} with {C_plural}; the {A} of {B_plural} with a {C}", _THINGS),
    (
        "{A_plural} with a {A_optional}; {A_plural} that have a {A_optional}",
        _WHERE + "{A_optional} IS NOT NULL",
    ),
    ("{A_value} {A_plural} {of} {B_name}", _WHERE + "{A_value} AND {B_name}"),
    ("{A_plural} {of} {B_name} or {B_name2}", _WHERE + "{B_name} OR {B_name2}"),
    (
        "{B_many}{A_plural} {of} {B_name} and {B_name2}; "
        "{B_many}{A_plural} with both {B_name} and {B_name2}",
        _WHERE + "{B_name} AND {A_key} IN (SELECT {A_key} FROM {from} WHERE {B_name2})",
    ),
    (
        "{A_plural} who {did} {B_name}; which {A_plural} {did} {B_name}; {A_who} {did} {B_name}",
        _WHERE + "{B_name}",
    ),
    ("{A_who} {did} {B_name}; {A_who} {did} the {B} {B_name}", _WHERE + "{B_name}"),
    (
        "{A_plural} who {did} {B_plural} {of} {C_name}; {A_who} {did} {B_plural} {of} {C_name}; "
        "which {A_plural} {did} {C_name} {B_plural}",
        _WHERE + "{C_name}",
    ),
    (
        "{A_plural} {in} {A_value} who {did} {B_plural} {in} {B_value}",
        _WHERE + "{A_value} AND {B_value}",
    ),
    (
        "{A_plural} {done} by {B_name}; what {A_plural} did {B_name} {do}; what did {B_name} {do}",
        _WHERE + "{B_name}",
    ),
    (
        "{A_plural} who never {did} {B_name}; which {A_plural} have not {did} {B_name}",
        _NONE + " WHERE {B_name})",
    ),
    (
        "{B_many}{A_plural} with no {B_plural}; {B_many}{A_plural} without any {B_plural}; "
        "{B_many}which {A_plural} have no {B_plural}",
        _NONE + ")",
    ),
    (
        "{A_plural} without a {A_optional}; {A_plural} with no {A_optional}",
        _WHERE + "{A_optional} IS NULL",
    ),
    (
        "{A_column} of {A_name}; what's the {A_column} of {A_name}; {A_column} for {A_name}; "
        "what is {A_name}'s {A_column}; {A_name} {A_column}",
        "SELECT {A_column} FROM {from} WHERE {A_name}",
    ),
    (
        "{A_column} and {A_other} of {A_name}",
        "SELECT {A_column}, {A_other} FROM {from} WHERE {A_name}",
    ),
    ("{A_column} of {A} {A_id}", "SELECT {A_column} FROM {from} WHERE {A_id}"),
    ("{A_plural} {of} {B} {B_id}", _WHERE + "{B_id}"),
    (
        "{A_column} of {A_plural} {of} {B_name}; the {A_column} of {B_name} {A_plural}",
        "SELECT {A_column} FROM {from} WHERE {B_name}",
    ),
    (
        "{A_plural} and their {A_column}; {A_plural} with their {A_column}",
        "SELECT {A}, {A_column} FROM {from}",
    ),
    (
        "{A_plural} with {A_number} over {A_amount}; {A_plural} with a {A_number} above "
        "{A_amount}; which {A_plural} have more than {A_amount} {A_number}; "
        "{A_plural} where {A_number} > {A_amount}",
        _WHERE + "{A_number} > {A_amount}",
    ),
    (
        "{A_plural} {more} than {A_amount}; which {A_plural} are {more} than {A_amount}",
        _WHERE + "{A_number} {more} {A_amount}",
    ),
    (
        "{A_plural} {more} than {A_name}",
        _WHERE + "{A_number} {more} (SELECT {A_number} FROM {from} WHERE {A_name})",
    ),
    (
        "{A_plural} with {A_number} above average; "
        "{A_plural} with a higher {A_number} than average",
        _WHERE + "{A_number} > (SELECT avg({A_number}) FROM {from})",
    ),
    (
        "what is the {most} {A}; the {most} {A}; which {A} is the {most}; {most} {A}",
        _THINGS + " ORDER BY {A_number} {most} LIMIT 1",
    ),
    (
        "{most} {A} {of} {B_name}; what is the {most} {B_name} {A}",
        _WHERE + "{B_name} ORDER BY {A_number} {most} LIMIT 1",
    ),
    (
        "3 {most} {A_plural}; the three {most} {A_plural}; top 3 {most} {A_plural}",
        _THINGS + " ORDER BY {A_number} {most} LIMIT 3",
    ),
    (
        "{A} with the highest {A_number}; which {A} has the biggest {A_number}",
        _THINGS + " ORDER BY {A_number} DESC LIMIT 1",
    ),
    ("top 3 {A_plural} by {A_number}", _THINGS + " ORDER BY {A_number} DESC LIMIT 3"),
    ("{A_plural} sorted by {A_number}; {A_plural} by {A_number}", _THINGS + " ORDER BY {A_number}"),
    (
        "{B_many}top 2 {A_plural} by number of {B_plural}; "
        "{B_many}top two {A_plural} by {B_plural}; "
        "{B_many}which 2 {A_plural} have the most {B_plural}",
        _BY_THING + "ORDER BY count(*) DESC LIMIT 2",
    ),
    (
        "{B_many}top 2 {A_plural} by total {B_number}",
        _BY_THING + "ORDER BY sum({B_number}) DESC LIMIT 2",
    ),
    (
        "{B_many}which {A} has the most {B_plural}; {B_many}{A} with the most {B_plural}; "
        "{B_many}which {A} is in the most {B_plural}; {B_many}{A_who} has the most {B_plural}",
        _BY_THING + "ORDER BY count(*) DESC LIMIT 1",
    ),
    (
        "which {A_group} has the most {A_plural}",
        "SELECT {A_group} FROM {from} GROUP BY {A_group} ORDER BY count(*) DESC LIMIT 1",
    ),
    (
        "{B_many}{A_plural} with more than 1 {B}; {B_many}{A_plural} with at least 2 {B_plural}",
        _BY_THING + "HAVING count(*) > 1",
    ),
    (
        "{B_many}number of {B_plural} per {A}; {B_many}how many {B_plural} does each {A} have; "
        "{B_many}count {B_plural} by {A}; {B_many}how many {B_plural} per {A}",
        "SELECT {A}, count(*) FROM {from} GROUP BY {A_key}",
    ),
    (
        "number of {A_plural} by {A_group}; how many {A_plural} per {A_group}; "
        "{A} count by {A_group}",
        "SELECT {A_group}, count(*) FROM {from} GROUP BY {A_group}",
    ),
    (
        "average {A_number} by {A_group}; average {A_number} per {A_group}",
        "SELECT {A_group}, avg({A_number}) FROM {from} GROUP BY {A_group}",
    ),
    (
        "{B_many}total {B_number} per {A}; {B_many}total {B_number} by {A}",
        "SELECT {A}, sum({B_number}) FROM {from} GROUP BY {A_key}",
    ),
    (
        "average {A_number} of {B_name} {A_plural}; average {A_number} for {B_name}",
        "SELECT avg({A_number}) FROM {from} WHERE {B_name}",
    ),
    (
        "{A_flag} {A_plural}; which {A_plural} are {A_flag}; {A_plural} that are {A_flag}",
        _WHERE + "{A_flag} = {A_yes}",
    ),
    ("how many {A_flag} {A_plural}", _COUNT + "{A_flag} = {A_yes}"),
    ("{A_plural} that are not {A_flag}", _WHERE + "{A_flag} != {A_yes}"),
    (
        "{A_only_date}how many {A_plural} per year; {A_only_date}number of {A_plural} by year",
        "SELECT {A_years}, count(*) FROM {from} GROUP BY 1",
    ),
    ("{A_plural} {in} {A_year}; {A_year} {A_plural}", _WHERE + "{A_years} = {A_year}"),
    ("{A_plural} since {A_year}", _WHERE + "{A_years} >= {A_year}"),
    (
        "{A_plural} with {B_plural} after {B_year}; {A_plural} who {did} {B_plural} after {B_year}",
        _WHERE + "{B_years} > {B_year}",
    ),
    ("how many {A_plural} in {A_month}", _COUNT + "strftime('%Y-%m', {A_date}) = '{A_month}'"),
    (
        "{A_only_date}latest {A}; {A_only_date}what is the most recent {A}",
        _THINGS + " ORDER BY {A_date} DESC LIMIT 1",
    ),
    ("when was {A_name}{A_only_date}", "SELECT {A_date} FROM {from} WHERE {A_name}"),
    (
        "{A_plural} with {A_word} in the {A_label}; {A_plural} whose {A_label} contains {A_word}; "
        "{A_plural} containing '{A_word}'; {A_plural} about {A_word}",
        _WHERE + "{A} LIKE '%{A_word}%'",
    ),
)
