"""What each command does. `searoom.cli` reads the command line and calls these."""
