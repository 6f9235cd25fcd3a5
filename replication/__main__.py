"""``python -m replication``."""

from replication_extras.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
