"""__main__.py MODULE.FUNCTION ARGUMENTS: run a job, with JSON in and out."""

import importlib
import json
import sys
from pathlib import Path

# Last on the path, so that the source tree does not hide the installed owlk_store.
sys.path.append(str(Path(__file__).resolve().parents[2]))
module, function = sys.argv[1].split(".")
job = getattr(importlib.import_module(f"benchmarks.jobs.{module}"), function)
print(json.dumps(job(**json.loads(sys.argv[2]))))
