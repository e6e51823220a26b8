% The compiler looks in its libraries before it looks beside this file.
% So only one that is older than 2.7.1 finds the file in this folder.

include "redefinitions-2.7.1.mzn";
