"""Working with charts in the window: opening, remembering, asking and drawing."""
