"""The kinds of state that the model does badly, and the further error that each brings."""
