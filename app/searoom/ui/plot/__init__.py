"""The chart in the window: its view, its layers and its mouse tools."""
