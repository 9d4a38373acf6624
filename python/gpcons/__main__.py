"""The `gpcons` command."""

import os
import signal
import sys

from . import _native
from ._experiments import installed_command


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # Python's own handler would wait until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Jobs on a cluster are started by this path.
    script = installed_command() if sys.argv[0].endswith(".py") else os.path.abspath(sys.argv[0])
    return _native.run_cli([script, *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
