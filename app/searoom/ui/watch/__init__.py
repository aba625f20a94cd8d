"""Standing a watch: live sources and replays, alarms, own ship, and what the others ought to do."""
