"""Plan and schedule field crews on real roads."""
