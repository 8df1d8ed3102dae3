# SPDX-License-Identifier: BSD-3-Clause
import sys

from .cli import main

if __name__ == "__main__":  # Workers import this too
    sys.exit(main())
