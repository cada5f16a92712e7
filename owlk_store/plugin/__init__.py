"""The rdflib store plugin: `rdflib.Graph(store="OWLK")` and `rdflib.Dataset(store="OWLK")`."""

try:
    from owlk_store.plugin.store import OWLKStore
except ModuleNotFoundError as error:
    if error.name != "rdflib":
        raise
    raise ModuleNotFoundError(
        "the plugin needs rdflib: pip install 'owlk-store[rdflib]'", name="rdflib"
    ) from None

__all__ = ["OWLKStore"]
