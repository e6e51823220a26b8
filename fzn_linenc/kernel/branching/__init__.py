"""What to decide next. A brancher that has nothing to say leaves the decision to the next one."""
