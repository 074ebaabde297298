"""The ``bitrun`` command. It never imports Qt."""

import gc
import sys
import traceback

from planner.runtime.error_log import record
from planner.runtime.process import import_numpy, prepare_process


def main() -> None:
    prepare_process()
    try:
        import_numpy()
        from planner.cli.app import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    except Exception as error:
        print(f"Something went wrong inside Bitrun: {error!r}", file=sys.stderr)
        print(record(traceback.format_exc()), file=sys.stderr)
        status = 1
    # The last collection, on the way out, would take a tenth of a second.
    gc.freeze()
    sys.exit(status)
