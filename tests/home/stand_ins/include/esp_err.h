/* The audio component of ESPHome includes this, and uses none of it here. */
