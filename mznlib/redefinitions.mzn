% Set variables become arrays of Booleans.
include "nosets.mzn";
include "linenc_natives.mzn";
