"""Threats, Rule 19, Rules 13 to 18 and Rule 10."""
