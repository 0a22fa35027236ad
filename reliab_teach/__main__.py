"""`python -m reliab_teach` is the `reliab-teach` command."""

from .cli import main

raise SystemExit(main())
