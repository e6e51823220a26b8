% The compiler looks in its library before it looks beside this file.
% So only the first pass finds the file in this folder.

include "linenc_stand_ins.mzn";
