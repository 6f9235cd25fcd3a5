"""Run the command with this script's arguments, and print its processor time and peak memory.

``commands`` starts it anew for each measurement.
"""

import contextlib
import io
import json
import sys
import time

from measure import peak_gigabytes

from replication_extras.cli import main

if __name__ == "__main__":
    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        if status := main(sys.argv[1:]):
            sys.exit(status)
    print(json.dumps([time.process_time() - start, peak_gigabytes()]))
