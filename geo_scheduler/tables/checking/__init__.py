"""From clean tables to a `Problem`, with every fault found on the way."""
