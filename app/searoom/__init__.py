"""Searoom, a collision-avoidance adviser.

The public interface is the `searoom` command (`searoom.cli.main`) and its files. Every module whose name begins
with an underscore is private, and may change in any release.
"""

__version__ = "0.1.0"
