"""The rows that take part, brought to the states and the zero of energy that the model has."""
