"""From agreements to a `Comparison`."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..extract.collector import without_cycle_collection
from ..schema import Agreement, Comparison, TuoguanError
from ..schema.comparison import Pair, ProvisionRow, Tally
from .provisions import deadline_rows, fee_rows, limit_rows, term_rows

MOST_DOCUMENTS = 12


@without_cycle_collection()
def compare(agreements: Sequence[Agreement]) -> Comparison:
    """Set two to twelve agreements side by side. The first is the baseline."""
    from .clauses import Clauses  # it brings in numpy, which is slow to import

    if not 2 <= len(agreements) <= MOST_DOCUMENTS:
        raise TuoguanError(f"a comparison takes from 2 to {MOST_DOCUMENTS} documents, not {len(agreements)}")
    clauses = Clauses(agreements)
    pairs = clauses.pairs()
    terms = term_rows(agreements)
    limits, deadlines = limit_rows(agreements, clauses.row_of), deadline_rows(agreements, clauses.row_of)
    return Comparison(
        agreements=tuple(agreements),
        sections=clauses.sections(),
        tallies=tuple(_tally(place, pairs, terms, limits, deadlines) for place in range(1, len(agreements))),
        pairs=pairs,
        terms=terms,
        fees=fee_rows(agreements),
        limits=limits,
        deadlines=deadlines,
    )


def _tally(place: int, pairs: Sequence[Pair], *tables: Sequence[ProvisionRow[Any]]) -> Tally:
    own = [pair for pair in pairs if pair.document == place]
    statuses = Counter("minor" if pair.minor else pair.status for pair in own)
    terms, limits, deadlines = (sum(row.differing[place] for row in rows) for rows in tables)
    return Tally(
        document=place,
        same=statuses["same"],
        changed=statuses["changed"],
        minor=statuses["minor"],
        added=statuses["added"],
        removed=statuses["removed"],
        moved=sum(pair.moved for pair in own),
        flagged=sum(bool(pair.flags) for pair in own),
        terms=terms,
        limits=limits,
        deadlines=deadlines,
    )
