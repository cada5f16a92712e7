"""An ORM file of either kind as a model, and as a document of triples."""

from pyoxigraph import Quad

from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, Source
from owlk_store.formats.xml_tree import parse_xml
from owlk_store.mappings.orm.mapping import translate
from owlk_store.mappings.orm.model import Model
from owlk_store.mappings.orm.norma import read_norma
from owlk_store.mappings.orm.orthogonal import read_orthogonal
from owlk_store.mappings.orm.translation import COMMENT, LABEL
from owlk_store.owl.model import Ontology
from owlk_store.owl.rules import program_triples
from owlk_store.owl.rules.quick import read_text


def read_model(source: Source) -> Model:
    if not source.content.lstrip().startswith(b"<"):
        raise source.error("expected an ORM model, in the XML of NORMA or of Orthogonal Toolbox", 1, 1)
    root = parse_xml(source)
    if root.name == "VisioModels":
        return read_orthogonal(source, root)
    if root.name in ("ORM2", "ORMModel"):
        return read_norma(source, root)
    message = f"expected <ORM2> (NORMA) or <VisioModels> (Orthogonal Toolbox), not <{root.name}>"
    raise source.error(message, root.line, root.column)


def namespace_of(source: Source) -> str:
    base = source.base or "urn:owlk:orm"
    return base if base.endswith(("#", "/")) else base.partition("#")[0] + "#"


def read_orm(source: Source) -> Document:
    model, namespace = read_model(source), namespace_of(source)
    out = translate(model, namespace, source.monitor)
    iri = namespace.removesuffix("#")
    out.annotate(iri, LABEL, filter(None, [model.name]))
    out.annotate(iri, COMMENT, model.notes)
    document = axiom_document(source, lambda: Ontology(list(out.axioms), iri), {"": namespace}, {})
    for name, text in out.rules.items():
        document.quads += (Quad(*triple) for triple in program_triples(read_text(text, f"the rule {name}")))
    document.left_out += out.left_out
    return document
