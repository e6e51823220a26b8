"""CaDiCaL's external propagator: the callbacks, the lazy sums and the brancher."""
