"""What the model and all measurements together know. Every answer is read from here."""
