# Accepted: the same flight, under a number of its own.
PREFIX : <http://example.org/flights#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>

INSERT DATA {
  :f3 a :CargoFlight ; :number 900 ; :date "2031-05-01"^^xsd:date ;
      :distanceKm 6200 ; :flownWith :albatross .
}
