"""The links between the passages of two documents."""

from dataclasses import dataclass

import numpy as np


@dataclass(eq=False, slots=True)
class Link:
    """Passages of the old document and their counterparts in the new, each side in order."""

    old: list[int]
    new: list[int]


class Links:
    """The links found so far."""

    def __init__(self, old_count: int, new_count: int) -> None:
        self.of_old: dict[int, Link] = {}
        self.of_new: dict[int, Link] = {}
        self.old_free, self.new_free = np.ones(old_count, bool), np.ones(new_count, bool)
        self.linked = np.zeros((old_count, new_count), bool)

    def add(self, link: Link) -> None:
        """It takes the place of the links that it holds."""
        for row in link.old:
            self.of_old[row], self.old_free[row] = link, False
            for column in link.new:
                self.of_new[column], self.new_free[column] = link, False
                self.linked[row, column] = True

    def in_order(self) -> list[Link]:
        return sorted(set(self.of_old.values()), key=lambda link: link.old)
