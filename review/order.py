"""The most that can stay in place when things change their order."""

from collections.abc import Sequence


def in_order(values: Sequence[int] | Sequence[tuple[int, int]], weights: Sequence[float]) -> list[int]:
    """The places of the heaviest rising subsequence of distinct values."""
    ranks = {place: rank for rank, place in enumerate(sorted(range(len(values)), key=values.__getitem__), 1)}
    # A Fenwick tree of (weight, last place) for the best subsequence that ends at or below each rank.
    tree = [(0.0, -1)] * (len(values) + 1)

    def best_below(rank: int) -> tuple[float, int]:
        best = (0.0, -1)
        while rank:
            best, rank = max(best, tree[rank]), rank & (rank - 1)
        return best

    previous: list[int] = []
    for place, weight in enumerate(weights):
        total, before = best_below(rank := ranks[place])
        previous.append(before)
        while rank < len(tree):
            tree[rank] = max(tree[rank], (total + weight, place))
            rank += rank & -rank
    places: list[int] = []
    place = best_below(len(values))[1]
    while place >= 0:
        places.append(place)
        place = previous[place]
    return places[::-1]
