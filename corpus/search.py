"""Find clauses: those that hold some words, and those that are like a given clause."""

import re
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from rapidfuzz import fuzz
from rapidfuzz.distance import Indel

from ..extract.fold import fold
from ..extract.markers import read_marker
from ..extract.words import cut
from ..schema import Agreement, TuoguanError
from ..schema.base import Span
from ..schema.library import Filter, Hit, Hits
from . import catalog, passages
from .tokens import tokenize
from .values import name_key, stated_text

_MATCHES = "SELECT rowid FROM passage_index WHERE passage_index MATCH ?"
_TELLING_WORDS = 12
_CANDIDATES = 3000
_LEAST_SIMILARITY = 40
# A clause that states the same term or limit is the same provision, however well a neighbour's words match.
_SAME_PROVISION_BONUS = 100


def search(db: sqlite3.Connection, text: str, wanted: Filter, limit: int | None) -> Hits:
    words = fold(text).replace("\0", "").split()
    if not words:
        raise TuoguanError("nothing to search for; give one or more words")
    query = " AND ".join(map(passages.phrase, words))
    rowids = list(islice(_matches(db, query, "rowid", _arrivals(db, wanted)), None if limit is None else limit + 1))
    # Spaces are no tokens, so a match may have some inside it.
    spelled = (r"\s*".join(map(re.escape, word)) for word in sorted(words, key=len, reverse=True))
    pattern = re.compile("|".join(spelled), re.IGNORECASE)
    hits = [
        hit.model_copy(update={"highlights": tuple(match.span() for match in pattern.finditer(fold(hit.text)))})
        for hit in _hits(db, rowids[:limit])
    ]
    return Hits(hits=tuple(hits), more=len(rowids) > len(hits))


def like(db: sqlite3.Connection, agreement: Agreement, clause_id: str, wanted: Filter, limit: int | None) -> Hits:
    """The closest clause of each other document, closest first, with documents that agree word for word as one."""
    own = {passage.clause: passage for passage in passages.split(agreement)}
    model = _model_passage(agreement, own, clause_id)
    wording = _wording(model.text)
    arrivals = _arrivals(db, wanted)
    tags = " OR ".join(map(passages.quoted, sorted(passages.provision_tags(agreement)[model.clause])))
    words = " OR ".join(map(passages.phrase, _telling_words(wording, own.values())))
    tagged = set(islice(_matches(db, tags, "rowid", arrivals), _CANDIDATES))
    rowids = sorted(tagged.union(islice(_matches(db, words, "rank", arrivals), _CANDIDATES)))
    best: dict[str, tuple[float, Hit]] = {}
    for rowid, hit in zip(rowids, _hits(db, rowids), strict=True):
        similarity = fuzz.ratio(wording, _wording(hit.text))
        score = similarity + _SAME_PROVISION_BONUS * (rowid in tagged)
        if score >= _LEAST_SIMILARITY and score > best.get(hit.document, (0,))[0]:
            best[hit.document] = score, hit.model_copy(update={"similarity": int(similarity)})
    ranked = [hit for _, hit in sorted(best.values(), key=lambda scored: -scored[0])]
    groups = _by_wording(hit for hit in ranked if not _is_itself(hit, agreement, model))
    hits = [
        first.model_copy(
            update={"highlights": _differences(model.text, first.text), "also_in": tuple(h.document for h in rest)}
        )
        for first, *rest in groups[:limit]
    ]
    return Hits(hits=tuple(hits), more=len(groups) > len(hits))


def _arrivals(db: sqlite3.Connection, wanted: Filter) -> set[int] | None:
    return None if wanted == Filter() else {row["arrival"] for row in catalog.select(db, wanted)}


def _matches(db: sqlite3.Connection, query: str, order: str, arrivals: set[int] | None) -> Iterator[int]:
    for (rowid,) in db.execute(f"{_MATCHES} ORDER BY {order}", (query,)) if query else ():
        if arrivals is None or passages.arrival_of(rowid) in arrivals:
            yield rowid


def _hits(db: sqlite3.Connection, rowids: list[int]) -> Iterator[Hit]:
    sources: dict[int, dict[str, object]] = {}
    for rowid in rowids:
        arrival = passages.arrival_of(rowid)
        if arrival not in sources:
            row = db.execute("SELECT id, name, terms, ocr FROM documents WHERE arrival = ?", (arrival,)).fetchone()
            terms = catalog.unpack_terms(row["terms"])
            fund, custodian = stated_text(terms, "fund.name"), stated_text(terms, "custodian.name")
            sources[arrival] = {
                "document": row["id"],
                "name": row["name"],
                "fund": fund,
                "custodian": custodian,
                "ocr": row["ocr"],
            }
        passage = db.execute("SELECT * FROM passages WHERE rowid = ?", (rowid,)).fetchone()
        yield Hit.model_validate({**sources[arrival], **passage, "highlights": ()})


def _model_passage(agreement: Agreement, own: dict[str, passages.Passage], typed: str) -> passages.Passage:
    from ..extract.graph import find_clause

    clause_id = typed if typed in own else find_clause(agreement, typed)
    if clause_id not in own:
        raise TuoguanError(f"{agreement.name}: clause {clause_id} has no wording to search for; name another")
    return own[clause_id]


def _is_itself(hit: Hit, agreement: Agreement, model: passages.Passage) -> bool:
    return (hit.fund, hit.clause, hit.text) == (stated_text(agreement.terms, "fund.name"), model.clause, model.text)


def _wording(text: str) -> str:
    return name_key(text[_after_number(text) :])


def _after_number(text: str) -> int:
    marker = read_marker(fold(text[:20]), 0)
    return marker.end if marker else 0


def _telling_words(wording: str, own: Iterable[passages.Passage]) -> list[str]:
    """The words that are rarest in the clause's own document: all agreements have much the same common words."""
    words = dict.fromkeys(word for word in cut(wording) if len(word) > 1 and word.isalpha())
    texts = [name_key(passage.text) for passage in own]
    spread = Counter(word for text in texts for word in words if word in text)
    return sorted(words, key=lambda word: spread[word])[:_TELLING_WORDS]


def _by_wording(hits: Iterable[Hit]) -> list[list[Hit]]:
    groups: dict[str, list[Hit]] = {}
    for hit in hits:
        groups.setdefault(_wording(hit.text), []).append(hit)
    return list(groups.values())


def _differences(model: str, text: str) -> tuple[Span, ...]:
    old, new = (tokenize(each[_after_number(each) :], {}, _after_number(each)) for each in (model, text))
    edits = Indel.opcodes([token.key for token in old], [token.key for token in new])
    return tuple((new[edit.dest_start].start, new[edit.dest_end - 1].end) for edit in edits if edit.tag == "insert")
