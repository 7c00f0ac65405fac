"""Living with a schedule: days lost, emergencies, what-ifs and risk. Each goes through the one pipeline."""
