"""A Sphinx extension that documents each public class whole, in the order of its source.

A public class says that its module is `knaplit`, so autodoc cannot find its source. And it
may have some of its members from a private base, of which a reader need not know.
"""

from sphinx.application import Sphinx
from sphinx.ext.autodoc import ClassDocumenter, Documenter, ObjectMember


class PublicClass(ClassDocumenter):
    """List the members that the package defines for a class, those of its bases first."""

    def own_names(self) -> list[str]:
        """Return the members' names in order."""
        bases = reversed(self.object.__mro__)
        ours = (base for base in bases if base.__module__.startswith("knaplit"))
        return [name for base in ours for name in vars(base)]

    def get_object_members(self, want_all: bool) -> tuple[bool, list[ObjectMember]]:
        """Count the members of a private base as the class's own."""
        if not want_all:
            return super().get_object_members(want_all)
        self.options["inherited-members"], names = {"object"}, self.own_names()
        check, members = super().get_object_members(want_all)
        return check, [member for member in members if member.__name__ in names]

    def sort_members(
        self, documenters: list[tuple[Documenter, bool]], order: str
    ) -> list[tuple[Documenter, bool]]:
        """Sort the members as they were defined."""
        places = {name: place for place, name in enumerate(self.own_names())}
        return sorted(documenters, key=lambda e: places[e[0].name.rpartition(".")[2]])


def setup(app: Sphinx) -> dict[str, bool]:
    """Let `autoclass` use this documenter."""
    app.setup_extension("sphinx.ext.autodoc")
    app.add_autodocumenter(PublicClass, override=True)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
