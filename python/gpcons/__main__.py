"""The `gpcons` command."""

import os
import shutil
import signal
import sys
import sysconfig

from . import _native


def main() -> int:
    """Runs the command line, and returns its exit status."""
    # Python's own handler would wait until the command has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Jobs on a cluster are started by this path.
    script = sys.argv[0]
    if script.endswith(".py"):
        script = shutil.which("gpcons", path=sysconfig.get_path("scripts")) or "gpcons"
    return _native.run_cli([os.path.abspath(script), *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
