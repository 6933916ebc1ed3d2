"""What is bundled of the atoms, their isotopes and their hydrides, whatever the recipe."""
