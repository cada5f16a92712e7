"""The script that made `store/`: python tests/store/format1/make.py NEW_FOLDER

Every release must read that folder as it is. A new format gets a new fixture, and this one stays.
"""

import sys
from pathlib import Path

from owlk_store import Store

DATA = """
@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

:NationKey a owlk:ICAssertion ; owlk:onClass :Nation ; owlk:byProperty :code , :flag .
:City owl:hasKey ( :name ) .
:code a owl:DatatypeProperty . :name a owl:DatatypeProperty . :flag a owl:ObjectProperty .
:capital a owl:ObjectProperty ; rdfs:range :City .
:Republic rdfs:subClassOf :Nation .
:france a :Republic ; :code 33 ; :flag :tricolore ; :capital :paris .
:paris a :City ; :name "Paris"@fr .
:asia { [] a :Nation ; :code 81 ; :flag :hinomaru ; :capital :tokyo . :tokyo a :City ; :name "東京" }
"""
RULES = """
@prefix : <http://example.org/> .
[has-capital] :- K :Nation(N), not seated(N).
seated(N) :- K :capital(N, C).
"""


def make(folder):
    with Store(folder) as store:
        store.load(data=DATA, format="trig")
        store.load(data=RULES, format="rules")
        store.set_switches("range")
        store.add_graph("http://example.org/empty")
        store.settings.missing = "error"
        store.settings.reasoning = "on-commit"
    with Store(folder) as store:  # Opening moves the above into tables. This commit stays in the log.
        store.update(
            "INSERT DATA { :italy a :Republic ; :code 39 ; :flag :tricolore ; :capital :rome ."
            " :rome a :City ; :name 'Roma' }"
        )
    for pattern in ("LOG*", "LOCK", "OPTIONS-*"):  # RocksDB needs none of these, and LOG names the path.
        for file in Path(folder).glob(pattern):
            file.unlink()


if __name__ == "__main__":
    make(sys.argv[1])
