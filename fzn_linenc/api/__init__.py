"""The code behind the names that `fzn_linenc` exports."""
