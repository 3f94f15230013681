"""The Raspberry Pi Pico, emulated with rp2040py."""
