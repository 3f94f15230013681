"""The bytes of models and images, as docs/image-format.md gives them."""
