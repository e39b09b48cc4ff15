"""Self-paced study: profiles, saving as it happens, the debrief and progress."""
