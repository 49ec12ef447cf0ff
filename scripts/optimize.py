#!/usr/bin/env python3
"""Optimises a section; `steadfast optimize` runs this, with the case on its standard input."""
import os
import sys

if __name__ == "__main__":
    sys.dont_write_bytecode = True  # an installed copy leaves nothing behind
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # every rank must take the same steps, to the last digit
    import own_package  # noqa: F401
    from steadfast.shaping.command import main

    sys.exit(main())
