"""The same as `python3 generated-tests/conformance haskell`."""

import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parent.parent)

from haskell.compare import main

sys.exit(main())
