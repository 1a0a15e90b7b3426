"""Where both programs of the frozen app start."""

from rrap_desktop.cli import main

raise SystemExit(main())
