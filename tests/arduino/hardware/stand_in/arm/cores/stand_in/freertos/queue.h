#pragma once

typedef struct Queue *QueueHandle_t;

QueueHandle_t xQueueCreate(unsigned length, unsigned item_bytes);
int xQueueSend(QueueHandle_t queue, const void *item, uint32_t ticks);
int xQueueReceive(QueueHandle_t queue, void *item, uint32_t ticks);
