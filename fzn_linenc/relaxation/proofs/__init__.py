"""All that a verdict rests on. There is no floating point here, and nothing is imported from HiGHS."""
