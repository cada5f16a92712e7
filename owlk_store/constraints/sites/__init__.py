"""Keys and rules over data that lies at several SPARQL endpoints."""
