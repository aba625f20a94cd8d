"""The simulator, its helm orders and the debrief."""
