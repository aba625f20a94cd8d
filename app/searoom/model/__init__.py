"""Ships, scenarios, the plane, motion and domains."""
