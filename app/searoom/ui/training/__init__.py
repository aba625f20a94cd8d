"""The training simulator in the window: the editor, the con and the debrief."""
