"""Stands in for the one in ESPHome, which is only for the ESP32."""
