"""What the ids of a NORMA file stand for."""

from owlk_store.formats.document import Source
from owlk_store.formats.xml_tree import Element
from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.elements import Attributes


class Index(Attributes):
    """A fact type that was left out is None, and so are its roles."""

    def __init__(self, source: Source, model: orm.Model) -> None:
        super().__init__(source)
        self.model = model
        self.types: dict[str, orm.ObjectType] = {}
        self.facts: dict[str, orm.FactType | None] = {}
        self.roles: dict[str, orm.Role | None] = {}
        #: The hidden value types of unaries, and the ids of their roles.
        self.booleans: set[orm.ObjectType] = set()
        self.hidden_roles: set[str] = set()

    def role(self, reference: Element) -> orm.Role:
        role = self.target(reference, "ref", self.roles, "a role")
        if role is None:
            raise orm.Unmappable(orm.LOST_ROLE)
        return role
