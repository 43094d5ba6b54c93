"""One instance: the TAP (belief-propagation) decoder and its Bethe free energy."""
