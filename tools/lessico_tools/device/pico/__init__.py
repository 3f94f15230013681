"""The Raspberry Pi Pico, emulated with rp2040py, and the Pico 2, with rp2350js."""
