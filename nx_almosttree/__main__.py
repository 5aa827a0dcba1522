"""``python -m nx_almosttree`` is the ``almosttree`` command."""

import sys

from nx_almosttree._cli import main

if __name__ == "__main__":
    sys.exit(main())
