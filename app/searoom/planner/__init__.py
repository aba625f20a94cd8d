"""The evolutionary search for sets of tracks, the final check and the advice."""
