#!/bin/sh
# The whole job, on a store in a temporary folder. Needs `owlk` on the PATH; `make demo` sees to that.
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$(dirname "$0")"/*.ttl "$(dirname "$0")"/*.ru "$scratch"
cd "$scratch"

say() { printf '\n# %s\n' "$*"; }

# expect STATUS COMMAND: show a command, run it, and stop unless it exits with STATUS.
expect() {
    printf '$ %s\n' "$2"
    status=0
    eval "$2" 2>&1 || status=$?
    [ "$status" -eq "$1" ] || { echo "demo: exit status $status, where $1 was expected" >&2; exit 1; }
}

say "1. Load an ontology with keys."
expect 0 "owlk load flights.db flights.ttl"
expect 0 "owlk keys flights.db"

say "2. An update that would break a key is refused, with the reason."
expect 0 "tail -n 4 duplicate-flight.ru"
expect 1 "owlk update flights.db --file duplicate-flight.ru"

say "3. With a flight number of its own, it is accepted."
expect 0 "owlk update flights.db --file new-flight.ru"
expect 0 "owlk check flights.db"

say "4. Reason."
expect 0 "owlk reason flights.db"
expect 0 "owlk classify flights.db"

say "5. Nobody said that any aircraft is a jet..."
expect 0 "owlk query flights.db --asserted 'ASK { ?aircraft a :Jet }'"

say "...but :f3 is long-haul, no turboprop flies that far, and an aircraft is one or the other."
expect 0 "owlk query flights.db 'SELECT * { ?flight a :LongHaulFlight ; :flownWith ?jet . ?jet a :Jet }'"
