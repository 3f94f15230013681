// An ESP32-S3 with no PSRAM, in one thread. The microphone is standard input, in 32-bit samples,
// and the serial port is standard output. A sample of -1 stalls loop() for a second.
#include <ESP_I2S.h>
#include <esp_heap_caps.h>
#include <freertos/FreeRTOS.h>
#include <freertos/queue.h>
#include <freertos/task.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct Queue {
    unsigned length, item_bytes, count;
    char *items;
};

static QueueHandle_t only_queue;
static void (*only_task)(void *);
static size_t free_bytes = 290000;

Stream Serial;
void Stream::begin(unsigned long) {}
void Stream::println(const char *text) { puts(text); }

void Stream::printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
}

// Only a sketch that has halted waits.
void delay(unsigned long) { exit(1); }

size_t heap_caps_get_largest_free_block(uint32_t) { return free_bytes; }

void *heap_caps_malloc(size_t size, uint32_t capabilities)
{
    if (capabilities & MALLOC_CAP_SPIRAM || size > free_bytes) {
        return nullptr;
    }
    free_bytes -= size;
    return malloc(size);
}

QueueHandle_t xQueueCreate(unsigned length, unsigned item_bytes)
{
    static Queue queue = {length, item_bytes, 0, (char *)calloc(length, item_bytes)};
    return only_queue = &queue;
}

int xQueueSend(QueueHandle_t queue, const void *item, uint32_t)
{
    if (queue->count == queue->length) {
        return 0;
    }
    memcpy(queue->items + queue->count++ * queue->item_bytes, item, queue->item_bytes);
    return pdTRUE;
}

int xQueueReceive(QueueHandle_t queue, void *item, uint32_t)
{
    memcpy(item, queue->items, queue->item_bytes);
    memmove(queue->items, queue->items + queue->item_bytes, --queue->count * queue->item_bytes);
    return pdTRUE;
}

int xTaskCreate(void (*task)(void *), const char *, uint32_t, void *, unsigned, void **)
{
    only_task = task;
    return pdPASS;
}

void I2SClass::setPins(int8_t, int8_t, int8_t, int8_t) {}
bool I2SClass::begin(int, uint32_t, int, int, int8_t) { return true; }

// loop() runs while the task would be waiting for audio.
size_t I2SClass::readBytes(char *buffer, size_t size)
{
    static int reads_stalled;
    while (reads_stalled == 0 && only_queue->count > 0) {
        loop();
    }
    if (fread(buffer, 1, size, stdin) != size) {
        exit(0);
    }
    reads_stalled = memcmp(buffer, "\xff\xff\xff\xff", 4) ? reads_stalled - !!reads_stalled : 100;
    return size;
}

int main()
{
    setup();
    only_task(nullptr);
}
