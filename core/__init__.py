"""The family value, its correlations, width, bounds and symmetries; parallel work."""
