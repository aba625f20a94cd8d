"""The course/speed display."""
