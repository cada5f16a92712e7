"""`python -m owlk_store` is `owlk`."""

from owlk_store.cli import main

raise SystemExit(main())
