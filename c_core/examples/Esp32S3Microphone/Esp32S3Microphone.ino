// Prints what an INMP441 microphone hears, on an ESP32-S3 with version 3 of the Arduino core.
// The project has run this only against stand-ins for that core, and not on a board.
//
// First put a word list into this folder:  lessico build words.txt --model en-small -o words.c
// The weights of en-small fit in the chip's RAM. For the larger model en, enable PSRAM in Tools.
// If the board has no serial converter, also enable "USB CDC On Boot" there, or nothing is printed.
// Wiring: SCK to GPIO 4, WS to GPIO 5, SD to GPIO 6, L/R to ground, VDD to 3.3 V.

#include <ESP_I2S.h>
#include <esp_heap_caps.h>
#include <freertos/FreeRTOS.h>
#include <freertos/queue.h>
#include <freertos/task.h>
#include <lessico.h>

extern "C" const uint32_t lessico_image[];
extern "C" const size_t lessico_image_size;

const size_t CHUNK_SAMPLES = 160, CHUNK_MS = 10, CHUNKS_QUEUED = 40;
const size_t RAM_TO_LEAVE = 48 * 1024; // raise it if you add Wi-Fi
const uint32_t INTERNAL_RAM = MALLOC_CAP_INTERNAL | MALLOC_CAP_8BIT;
// Speech that begins so soon after lost audio may be the second half of something else.
const uint32_t MS_AFTER_GAP = 500;

struct Chunk {
    uint32_t lost_before; // chunks that found the queue full
    int16_t samples[CHUNK_SAMPLES];
};

static I2SClass microphone;
static QueueHandle_t chunks;
static lx_recognizer *recognizer;

static void halt(const char *reason)
{
    for (;;) {
        Serial.println(reason);
        delay(2000);
    }
}

// A task of its own, since the I2S driver drops audio in silence when it is not read in time.
static void read_microphone(void *)
{
    static int32_t wide[CHUNK_SAMPLES];
    static Chunk chunk;
    for (;;) {
        const bool is_whole = microphone.readBytes((char *)wide, sizeof wide) == sizeof wide;
        for (size_t i = 0; i < CHUNK_SAMPLES; i++) {
            chunk.samples[i] = constrain(wide[i] >> 13, INT16_MIN, INT16_MAX); // 18 dB of gain
        }
        const bool is_sent = is_whole && xQueueSend(chunks, &chunk, 0) == pdTRUE;
        chunk.lost_before = is_sent ? 0 : chunk.lost_before + 1;
    }
}

// The network reads every weight 50 times a second, which is most of what flash can deliver.
static void keep_weights_in_ram(const lx_image *image)
{
    size_t size = 0;
    lx_image_section(image, "NNET", &size);
    const size_t largest = heap_caps_get_largest_free_block(INTERNAL_RAM);
    const size_t spare = largest > RAM_TO_LEAVE ? largest - RAM_TO_LEAVE : 0;
    void *cache = spare < size ? heap_caps_malloc(size, MALLOC_CAP_SPIRAM) : nullptr;
    if (!cache && spare < size) {
        Serial.println("# some weights stay in flash: use --model en-small, or enable PSRAM");
        size = spare;
    }
    lx_cache_weights(recognizer, cache ? cache : heap_caps_malloc(size, INTERNAL_RAM), size);
}

void setup()
{
    Serial.begin(115200);

    static lx_image image;
    int error = lx_image_open(&image, lessico_image, lessico_image_size);
    if (!error) {
        const size_t size = lx_memory_size(&image, nullptr);
        void *memory = heap_caps_malloc(size, INTERNAL_RAM);
        error = memory ? lx_init(&recognizer, &image, nullptr, memory, size) : LX_ERR_MEMORY;
    }
    if (error) {
        halt(lx_error_text(error));
    }
    keep_weights_in_ram(&image);

    microphone.setPins(4, 5, -1, 6);
    chunks = xQueueCreate(CHUNKS_QUEUED, sizeof(Chunk));
    if (!chunks ||
        !microphone.begin(I2S_MODE_STD, LX_SAMPLE_RATE, I2S_DATA_BIT_WIDTH_32BIT,
                          I2S_SLOT_MODE_MONO, I2S_STD_SLOT_LEFT) ||
        xTaskCreate(read_microphone, "microphone", 4096, nullptr, 5, nullptr) != pdPASS) {
        halt("the microphone did not start");
    }
}

void loop()
{
    static Chunk chunk;
    static uint32_t now_ms, doubtful_for_ms;
    static uint64_t since_gap_ms;
    xQueueReceive(chunks, &chunk, portMAX_DELAY);
    if (chunk.lost_before) {
        Serial.printf("# lost %u ms of audio\n", unsigned(chunk.lost_before * CHUNK_MS));
        since_gap_ms = 0;
        doubtful_for_ms = MS_AFTER_GAP;
    }
    now_ms += CHUNK_MS;
    since_gap_ms += CHUNK_MS;

    lx_result result;
    size_t count = CHUNK_SAMPLES;
    for (const int16_t *samples = chunk.samples;
         lx_listen(recognizer, &samples, &count, &result);) {
        const bool is_by_gap = since_gap_ms < now_ms - result.start_ms + doubtful_for_ms;
        if (result.status != LX_SILENCE) {
            Serial.println(result.word && !is_by_gap ? result.word : "?");
        }
    }
}
