"""The ufficio movimento: the desk screen, with the clock, the telephone and the papers round the instrument."""
