% Annotations that steer linenc. Use them after: include "linenc.mzn";

% Encode this constraint with the named encoder, as in: constraint (x + 2*y <= z) :: linenc_encoder("sn");
annotation linenc_encoder(string: name);

% Represent this variable by "order" literals, "direct" equality literals or "log" bits.
annotation linenc_int_encoding(string: name);
