"""One family of constraints to a module, each with its explanations."""
