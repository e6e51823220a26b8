"""Several objectives: in order of priority, or their whole Pareto front."""
