"""The names of the fund and the parties in two documents."""

import re

from ..extract.fold import fold
from .document import Document
from .marks import Mark
from .wording import Wording


class Names:
    def __init__(self, old: Document, new: Document) -> None:
        self._old, self._new = old, new
        self.roles = old.names | new.names
        """The key of each name's term."""
        self._any = re.compile("|".join(map(re.escape, sorted(self.roles, key=len, reverse=True))) or "(?!)")
        self._renamed = _renamed(old, new)

    def marks(self, wording: Wording) -> list[Mark]:
        """The names in it, of the family `fund` or `party`."""
        return [
            Mark(*name.span(), "party", "fund" if self.roles[name[0]] == "fund.name" else "party", name[0])
            for name in self._any.finditer(wording.bare)
        ]

    def only_renamed(self, before: str, after: str) -> bool:
        """Whether each of two names in one role is what its document calls that fund or party."""
        role = self.roles[before]
        same_body = self._old.full_names.get(role) == self._new.full_names.get(role)  # a full name and a short one
        return before in self._old.names and after in self._new.names and (same_body or role in self._renamed)


def _renamed(old: Document, new: Document) -> set[str]:
    """The name terms that have a new value. A name changed in one place and kept in the rest is no renaming."""
    text = fold(new.agreement.text)
    return {
        key
        for key, name in old.full_names.items()
        if key in new.full_names and name != new.full_names[key]
        if text.replace(new.full_names[key], "").count(name) < text.count(new.full_names[key])
    }
