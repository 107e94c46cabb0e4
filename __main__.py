import sys

from .steps.cli.main import main

sys.exit(main())
