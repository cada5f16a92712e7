"""Keys as standard SPARQL 1.1 queries that people can read and run anywhere."""
