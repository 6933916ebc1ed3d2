"""The Ω levels of a diatomic: where they lie, what they part into, and the bands between them."""
