"""The supervisor's dashboard: a shell, one module a page, and what the pages share."""
