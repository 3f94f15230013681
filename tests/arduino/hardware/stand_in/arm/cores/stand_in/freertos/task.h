#pragma once

int xTaskCreate(void (*task)(void *), const char *name, uint32_t stack_bytes, void *argument,
                unsigned priority, void **handle);
