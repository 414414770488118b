"""Whether a group holds several values, and whether the question means their sum."""

from __future__ import annotations

from nlprov_core.catalog.model import Kind
from nlprov_core.query.reading import Aggregate, Field, Function, Term, Thing
from nlprov_core.understanding.attachment.block import Block
from nlprov_core.understanding.attachment.items import Item
from nlprov_core.understanding.attachment.measures import node_of
from nlprov_core.understanding.grammar.implied import is_about
from nlprov_core.understanding.lexicon.scales import MONEY
from nlprov_core.understanding.lexicon.verbs import SPENDING
from nlprov_core.understanding.meaning import Job


def unsaid_total(block: Block, item: Item, group: Term) -> Term | None:
    """ "Who spent the most" and "revenue per month" add up, though they never say so."""
    term, node = block.term(item), block.place(item)
    if not isinstance(term, Field) or spread(block, group, term) != "spread:True":
        return None
    column = block.site.catalog.column(node.table, term.column)
    if column.kind is not Kind.NUMBER or column.identifier:
        return None
    total = Aggregate(Function.SUM, term, span=block.site.span(item))
    if item.act.job is Job.BEST and _is_spent(block, item) and is_about(column, MONEY):
        return total
    if item.act.job in (Job.BEST, Job.SORT) and _is_total_of_many(block, item):
        return total
    is_child = node_of(block, group).has_many(node)
    if not (is_child or block.site.doing(Job.EACH)):
        return None
    words = block.site.evidence.question.words[slice(*item.use.head or (0, 0))]
    is_paraphrased = bool(words) and not any(word.stem in column.noun for word in words)
    is_amount = is_about(column, MONEY) and is_paraphrased
    contexts = (f"{item.act.job}:{is_amount}", block.site.says("total", "overall"))
    if block.site.chooser.among("unsaid sum", ("no", "yes"), *contexts) == "no":
        return None
    return total


def _is_spent(block: Block, item: Item) -> bool:
    words = block.site.evidence.question.words[max(item.start - 2, 0) : item.end]
    return any(word.verb in SPENDING for word in words)


def _is_total_of_many(block: Block, item: Item) -> bool:
    """In "by total of invoices", "total" adds up, though it is also a column's name."""
    question, end = block.site.evidence.question, (item.use.head or (0, item.end))[1]
    is_of_many = any(word.is_plural for word in question.words[end + 1 : end + 3])
    return (question.lower(end - 1), question.lower(end)) == ("total", "of") and is_of_many


def spread(block: Block, group: Term | None, term: Term) -> str:
    """Whether a group can hold several of what is measured."""
    if group is None:
        return "spread:none"
    holder, node = node_of(block, group), node_of(block, term)
    single = isinstance(group, Thing) or (isinstance(group, Field) and is_unique(block, [group]))
    return f"spread:{holder.has_many(node) or not single}"


def is_unique(block: Block, fields: list[Field]) -> bool:
    table = node_of(block, fields[0]).table
    return any(block.site.catalog.column(table, field.column).unique for field in fields)
