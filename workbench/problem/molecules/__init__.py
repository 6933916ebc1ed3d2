"""Each molecule in its model: its states, their geometries, and the rows that speak of them."""
