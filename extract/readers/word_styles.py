"""What a Word paragraph or run inherits from its styles."""

from collections.abc import Iterator

from .word_package import Element, Package, W, setting


class Styles:
    def __init__(self, package: Package) -> None:
        styles = [style for part in package.related("styles") for style in part.iterchildren(W + "style")]
        self._styles = {style.get(W + "styleId"): style for style in styles}
        defaults = [s for s in styles if s.get(W + "type") == "paragraph" and s.get(W + "default") in ("1", "true")]
        self._default = defaults[0].get(W + "styleId") if defaults else None
        self._inherited: dict[tuple[str | None, str], str | None] = {}

    def of(self, paragraph: Element) -> str | None:
        return setting(paragraph, "pPr/pStyle") or self._default

    def lineage(self, style_id: str | None) -> Iterator[str]:
        """The style, then the one that it is based on, and so on."""
        seen = set()
        while style_id is not None and style_id in self._styles and style_id not in seen:
            seen.add(style_id)
            yield style_id
            style_id = setting(self._styles[style_id], "basedOn")

    def inherited(self, style_id: str | None, path: str) -> str | None:
        if (style_id, path) not in self._inherited:
            values = (setting(self._styles[ancestor], path) for ancestor in self.lineage(style_id))
            self._inherited[style_id, path] = next(filter(None, values), None)
        return self._inherited[style_id, path]

    def is_on(self, switch: str, run: Element, paragraph_style: str | None) -> bool:
        """Whether a switch such as `vanish` holds for a run."""
        path = "rPr/" + switch
        value = (
            setting(run, path)
            or self.inherited(setting(run, "rPr/rStyle"), path)
            or self.inherited(paragraph_style, path)
        )
        return value in ("1", "true", "on")
