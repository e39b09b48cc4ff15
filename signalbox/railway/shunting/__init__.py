"""Manovre: engines and wagons moved about the station."""
