"""Reduces WordNet 3.0 to the file that `nlprov_core.english.thesaurus` reads and describes."""

from __future__ import annotations

import argparse
import gzip
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from spacy.lang.en.stop_words import STOP_WORDS

from nlprov_core.english.thesaurus import DATA_FILE, Relation

FILES = {"n": "data.noun", "v": "data.verb", "a": "data.adj", "r": "data.adv"}
SENSE_TYPES = {"1": "n", "2": "v", "3": "a", "4": "r", "5": "a"}
SYNONYMS = {"n": Relation.NOUN_SYNONYM, "v": Relation.VERB_SYNONYM, "a": Relation.ADJ_SYNONYM}
BROADER = {"n": Relation.NOUN_BROADER, "v": Relation.VERB_BROADER}
# Pointer symbols, from the manual page wninput(5WN).
HYPERNYM, DERIVATION, ATTRIBUTE, PERTAINYM, SIMILAR = "@", "+", "=", "\\", "&"
LEAST_WEIGHT = 0.1
LEAST_COMMONNESS = 0.25  # of a sense, for the relations that are looked up without weights

SynsetId = tuple[str, str]  # part of speech, offset
Commonness = dict[tuple[str, SynsetId], float]


@dataclass(frozen=True)
class Pointer:
    symbol: str
    target: SynsetId
    from_word: int  # counted from 1; 0 for the whole synset
    to_word: int


@dataclass(frozen=True)
class Synset:
    spellings: tuple[str, ...]
    pointers: tuple[Pointer, ...]
    satellite: bool  # an adjective that leans on a head: "huge" on "large"

    @property
    def is_name(self) -> bool:
        """Whether it is an instance of something, as Canada is of a country."""
        return any(pointer.symbol == "@i" for pointer in self.pointers)

    def words(self, number: int = 0) -> list[str]:
        chosen = self.spellings[number - 1 : number] if number else self.spellings
        return [spelling.lower() for spelling in chosen]


def read_synsets(folder: Path) -> dict[SynsetId, Synset]:
    synsets = {}
    for pos, name in FILES.items():
        for line in (folder / name).read_text(encoding="utf-8").splitlines():
            if line.startswith(" "):  # the licence
                continue
            offset, _, kind, word_count, *fields = line.partition(" | ")[0].split()
            end = 2 * int(word_count, 16)
            words = (re.sub(r"\(\w+\)$", "", word).replace("_", " ") for word in fields[:end:2])
            starts = range(end + 1, end + 1 + 4 * int(fields[end]), 4)
            pointers = (
                Pointer(symbol, (target_pos, target), int(ends[:2], 16), int(ends[2:], 16))
                for symbol, target, target_pos, ends in (fields[at : at + 4] for at in starts)
            )
            synsets[pos, offset] = Synset(tuple(words), tuple(pointers), kind == "s")
    return synsets


def read_commonness(folder: Path) -> Commonness:
    """How common each sense is beside its word's commonest of the same part of speech, 0 to 1."""
    uses: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for line in (folder / "index.sense").read_text(encoding="utf-8").splitlines():
        key, offset, rank, count = line.split()
        word, _, sense = key.partition("%")
        # Most senses were never seen in the tagged corpus; their rank still orders them.
        uses[word.replace("_", " "), SENSE_TYPES[sense[0]]][offset] = int(count) + 1 / int(rank)
    # The root softens counts from a small, old corpus, where a client is mostly a lawyer's.
    return {
        (word, (pos, offset)): math.sqrt(count / max(counts.values()))
        for (word, pos), counts in uses.items()
        for offset, count in counts.items()
    }


def links(
    own: SynsetId, synsets: dict[SynsetId, Synset]
) -> Iterator[tuple[Relation, list[str], SynsetId, list[str]]]:
    """Each relation from some of a synset's words to some of a target's."""
    synset, pos = synsets[own], own[0]
    if pos in SYNONYMS:
        yield SYNONYMS[pos], synset.words(), own, synset.words()
    pointers = list(synset.pointers)
    if synset.satellite:
        heads = [synsets[pointer.target] for pointer in pointers if pointer.symbol == SIMILAR]
        pointers += [each for head in heads for each in head.pointers if each.symbol == ATTRIBUTE]
    for pointer in pointers:
        words, target = synset.words(pointer.from_word), synsets[pointer.target]
        if pointer.symbol == HYPERNYM:
            yield BROADER[pos], words, pointer.target, target.words()
        elif pointer.symbol == DERIVATION:
            yield Relation.DERIVED, words, pointer.target, target.words(pointer.to_word)
        elif pointer.symbol == ATTRIBUTE and pos == "a":
            yield Relation.ATTRIBUTE, words, pointer.target, target.words()
        elif pointer.symbol == PERTAINYM and pos == "a":
            yield Relation.PERTAINS_TO, words, pointer.target, target.words()


def weigh(
    synsets: dict[SynsetId, Synset], commonness: Commonness
) -> dict[str, dict[tuple[Relation, str], float]]:
    """For each word, the weight of its best link of each relation to each other word."""
    weights: dict[str, dict[tuple[Relation, str], float]] = defaultdict(dict)

    def keep(word: str, relation: Relation, other: str, weight: float) -> None:
        if word != other and weight >= weights[word].get((relation, other), LEAST_WEIGHT):
            weights[word][relation, other] = weight

    names = {
        word: own
        for (word, own), share in commonness.items()
        if share == 1 and synsets[own].is_name
    }
    for own, synset in synsets.items():
        # A head's attribute is a loose fit, so only a satellite's main sense takes it.
        least = 1 if synset.satellite else LEAST_COMMONNESS
        for relation, words, target, others in links(own, synsets):
            for word, other in ((word, other) for word in words for other in others):
                here, there = commonness[word, own], commonness[other, target]
                if relation in (Relation.ATTRIBUTE, Relation.PERTAINS_TO):
                    if here >= least:
                        keep(word, relation, other, here * there**0.25)
                        # British is of Great Britain, whose main sense is the UK.
                        if synsets[target].is_name and other in names:
                            for alias in synsets[names[other]].words():
                                keep(word, relation, alias, here / 2)
                    continue
                keep(word, relation, other, math.sqrt(here * there))
                if relation is Relation.DERIVED:
                    keep(other, relation, word, math.sqrt(here * there))
    return weights


def lines(folder: Path) -> list[str]:
    synsets = read_synsets(folder)
    weights = weigh(synsets, read_commonness(folder))
    words = {word for synset in synsets.values() for word in synset.words()}
    words |= {word for word in STOP_WORDS if word.isalpha()}  # WordNet has no "the" or "which"
    written = []
    for word in words:
        ranked = sorted(weights[word].items(), key=lambda link: (link[0][0], -link[1], link[0][1]))
        fields = [f"{kind}{round(99 * w):02}{other}" for (kind, other), w in ranked]
        written.append(f"{word}\t" + "\t".join(fields))
    return sorted(written)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path("/usr/share/wordnet"))
    folder = parser.parse_args().folder
    for name in (*FILES.values(), "index.sense"):
        if not (folder / name).is_file():
            parser.error(
                f"{folder / name} is missing. Install Debian's wordnet-base and "
                "wordnet-sense-index, or name the folder of WordNet 3.0's database files."
            )
    entries = lines(folder)
    DATA_FILE.write_bytes(gzip.compress("\n".join(entries).encode(), mtime=0))
    print(f"{len(entries):,} words, {DATA_FILE.stat().st_size:,} bytes in {DATA_FILE}")


if __name__ == "__main__":
    main()
