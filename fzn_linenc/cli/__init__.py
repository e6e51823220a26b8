"""The `fzn-linenc` command."""
