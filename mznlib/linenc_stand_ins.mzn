% Takes the place of first_pass/linenc_stand_ins.mzn in every pass that has this library.
