"""From a case to a schedule, and from a schedule to its review. Nothing here knows of roads or files."""
