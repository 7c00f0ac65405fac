"""From files to clean tables: bytes, then sheets, then grids under their headers, then clean cells."""
