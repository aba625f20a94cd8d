"""`python -m searoom`."""

import sys

from searoom.cli import main

if __name__ == "__main__":
    sys.exit(main())
