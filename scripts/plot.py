#!/usr/bin/env python3
"""Draws what a directory of results holds, as `steadfast plot` does, with the Python that runs this script."""
import sys

if __name__ == "__main__":
    sys.dont_write_bytecode = True  # an installed copy leaves nothing behind
    import own_package  # noqa: F401
    from steadfast.plotting.command import main

    sys.exit(main())
