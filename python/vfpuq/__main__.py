import sys

from vfpuq._command.cli import main

if __name__ == "__main__":
    sys.exit(main())
