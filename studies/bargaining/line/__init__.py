"""A shared line and its demand, from which each candidate schedule gets its utility and its cost."""
