"""Going over attempts: the result, the debrief and progress, and the records that they come from."""
