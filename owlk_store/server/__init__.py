"""The HTTP door: the SPARQL 1.1 Protocol, the Graph Store Protocol, and the page."""
