"""Those whom the desk telephones: its staff, its other posts and the neighbouring dirigenti."""
