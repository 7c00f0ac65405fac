"""Geography: roads, geocoding, travel times and regions."""
