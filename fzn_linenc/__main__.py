import sys

from fzn_linenc.cli.main import main

sys.exit(main())
