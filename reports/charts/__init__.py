"""Each chart, defined once in Altair for the page, for SVG and PNG files and for notebooks. One plot a module.

Users' names reach a chart only as data or as a parameter's value, never inside an expression.
"""
