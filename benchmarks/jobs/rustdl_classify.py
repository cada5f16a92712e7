"""rustdl_classify.py FILE: print the hierarchy as TSV, without the time limits that lose answers."""

import sys

import rustdl

found = rustdl.classify(sys.argv[1], per_pair_timeout_ms=0, global_timeout_ms=0)
empty = set(found.unsatisfiable)
for sub in found.classes:
    if sub in empty:
        parents = ["http://www.w3.org/2002/07/owl#Nothing"]
    else:
        parents = found.direct_subsumers(sub) + found.equivalent_classes(sub)
    sys.stdout.writelines(f"{sub}\t{parent}\n" for parent in parents)
