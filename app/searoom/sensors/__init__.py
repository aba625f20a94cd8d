"""NMEA sentences to reports, reports to tracked targets, and alarms."""
