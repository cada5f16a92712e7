# Refused: flight 101 of 1 May exists already, and a cargo flight is a flight.
PREFIX : <http://example.org/flights#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>

INSERT DATA {
  :f3 a :CargoFlight ; :number 101 ; :date "2031-05-01"^^xsd:date ;
      :distanceKm 6200 ; :flownWith :albatross .
}
