"""Looking back: replaying an attempt, what happened in it, and what a run of attempts says about a trainee."""
