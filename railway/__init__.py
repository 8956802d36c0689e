"""The railway: corridor, paths, headway, capacity, traction, power and tariff. No agents and no I/O.

The rules are small functions on plain numbers. Python calls them as they stand, and the search compiles the very
same functions, so each rule has one implementation.
"""
