"""Operators who re-arrange a timetable among themselves (Fragnelli and Sanguineti, 2014)."""
