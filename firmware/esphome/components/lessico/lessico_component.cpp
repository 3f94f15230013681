#include "lessico_component.h"

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "esphome/core/hal.h"
#include "esphome/core/log.h"

#ifdef USE_ESP32
#include <freertos/FreeRTOS.h>
#include <freertos/task.h>
#else
#include <thread>
#endif

namespace esphome::lessico {

static const char *const TAG = "lessico";

static constexpr size_t SAMPLES_PER_MS = LX_SAMPLE_RATE / 1000;
static constexpr size_t BLOCK_SAMPLES = 40 * SAMPLES_PER_MS;
static constexpr uint32_t POLL_MS = 10, MS_BETWEEN_WARNINGS = 5000;
static constexpr size_t MAX_QUEUED = 16;
/// Speech that begins so soon after lost audio may be the second half of something else.
static constexpr int32_t MS_AFTER_GAP = 500;
/// Wi-Fi, encryption and updates allocate as they go.
static constexpr size_t INTERNAL_RAM_TO_LEAVE = 80 * 1024;

using Ram = RAMAllocator<uint8_t>;

static std::string text_of(const lx_slot &slot) {
  if (slot.kind != LX_SLOT_NUMBER)
    return slot.text;
  char digits[32];
  snprintf(digits, sizeof digits, "%s%lu.%06d", slot.number < 0 || slot.millionths < 0 ? "-" : "",
           static_cast<unsigned long>(std::llabs(slot.number)), std::abs(int(slot.millionths)));
  std::string text = digits;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.')
    text.pop_back();
  return text;
}

void Lessico::setup() {
  if (const char *error = this->allocate_()) {
    ESP_LOGE(TAG, "Cannot start: %s", error);
    this->recognizer_ = nullptr;
    this->mark_failed();
    return;
  }
  this->microphone_->add_data_callback([this](const std::vector<uint8_t> &data) {
    if (!this->ring_.write(data.data(), data.size() / 2)) {
      this->lost_samples_ += data.size() / 2;
      this->has_gap_ = true;
    }
  });
#ifdef USE_OTA_STATE_LISTENER
  ota::get_global_ota_callback()->add_global_state_listener(this);
#endif
  lx_mute(this->recognizer_, this->is_muted_);
  if (this->is_running_)
    this->microphone_->start();
}

const char *Lessico::allocate_() {
  if (int error = lx_image_open(&this->image_, this->image_words_.data(), this->image_words_.size_bytes()))
    return lx_error_text(error);
  const size_t size = lx_memory_size(&this->image_, nullptr), samples = this->buffer_ms_ * SAMPLES_PER_MS;
  uint8_t *memory = Ram(Ram::PREFER_INTERNAL).allocate(size);
  int16_t *ring = RAMAllocator<int16_t>().allocate(samples);
  if (memory == nullptr || ring == nullptr)
    return "out of memory";
  this->ring_.set_storage({ring, samples});
  if (int error = lx_init(&this->recognizer_, &this->image_, nullptr, memory, size))
    return lx_error_text(error);
  if (this->weights_in_ram_)
    this->cache_weights_();
  return this->start_task_() ? nullptr : "no memory for a task";
}

/// The network reads every weight 50 times a second, which is most of what flash can deliver.
void Lessico::cache_weights_() {
  size_t size = 0;
  if (lx_image_section(&this->image_, "NNET", &size) == nullptr)
    return;
  Ram internal(Ram::ALLOC_INTERNAL);
  const size_t free = internal.get_free_heap_size();
  const size_t spare =
      std::min(free - std::min(free, INTERNAL_RAM_TO_LEAVE), size_t(internal.get_max_free_block_size()));
  uint8_t *cache = spare < size ? Ram(Ram::ALLOC_EXTERNAL).allocate(size) : nullptr;
  if (cache == nullptr) {
    size = std::min(size, spare);
    cache = internal.allocate(size);
  }
  if (cache != nullptr)
    this->cached_bytes_ = lx_cache_weights(this->recognizer_, cache, size);
}

bool Lessico::start_task_() {
#ifdef USE_ESP32
  // The main loop's priority, so that neither starves the other on a chip with one core.
  constexpr uint32_t stack_bytes = 6144, priority = 1;
  return xTaskCreate(run_task, "lessico", stack_bytes, this, priority, nullptr) == pdPASS;
#else
  std::thread(run_task, this).detach();
  return true;
#endif
}

void Lessico::run_task(void *self) {
  // Even when it is behind it sleeps a tick, for the watchdog and for whoever wants the lock.
  for (;;)
    delay(static_cast<Lessico *>(self)->hear_block_() ? 1 : POLL_MS);
}

/// Returns whether more audio is waiting.
bool Lessico::hear_block_() {
  LockGuard guard(this->recognizer_lock_);
  const uint32_t began_us = micros();
  if (this->has_gap_.exchange(false)) {
    this->lost_samples_ += this->ring_.clear();
    this->gap_at_sample_ = this->samples_heard_;
  }
  const auto block = this->ring_.peek(BLOCK_SAMPLES);
  if (block.empty())
    return false;
  const int16_t *samples = block.data();
  size_t count = block.size();
  for (lx_result result; lx_listen(this->recognizer_, &samples, &count, &result);)
    this->queue_(result);
  this->ring_.release(block.size());
  this->samples_heard_ += block.size();
  this->busy_us_ += micros() - began_us;
  return !this->ring_.peek(1).empty();
}

void Lessico::queue_(const lx_result &result) {
  Heard heard{result.status, result.confidence, result.word != nullptr ? result.word : "", "", {}};
  if (this->wake_only_) {
    if (result.status != LX_WAKE)
      return;
    lx_wake(this->recognizer_, 0);
  }
  if (result.status == LX_WORD && this->gap_at_sample_) {
    // start_ms wraps, so both are measured back from now.
    const uint64_t now_ms = this->samples_heard_ / SAMPLES_PER_MS;
    const int64_t age_of_speech = int32_t(uint32_t(now_ms) - result.start_ms);
    if (int64_t(now_ms - *this->gap_at_sample_ / SAMPLES_PER_MS) - age_of_speech < MS_AFTER_GAP)
      heard.status = LX_UNKNOWN;
  }
  const lx_sentence *sentence = heard.status == LX_WORD ? lx_nearest_sentence(this->recognizer_) : nullptr;
  if (sentence != nullptr) {
    heard.intent = sentence->intent;
    for (const lx_slot &slot : std::span(sentence->slots, sentence->slot_count))
      heard.slots.emplace(slot.name, text_of(slot));
  }
  LockGuard guard(this->queue_lock_);
  if (this->queue_of_heard_.size() == MAX_QUEUED)
    this->queue_of_heard_.erase(this->queue_of_heard_.begin());
  this->queue_of_heard_.push_back(std::move(heard));
}

std::optional<Heard> Lessico::next_heard_() {
  LockGuard guard(this->queue_lock_);
  if (this->queue_of_heard_.empty())
    return {};
  Heard heard = std::move(this->queue_of_heard_.front());
  this->queue_of_heard_.erase(this->queue_of_heard_.begin());
  return heard;
}

void Lessico::loop() {
  // One at a time, since a trigger may stop or mute us, and that drops the rest.
  while (const auto heard = this->next_heard_()) {
    if (heard->status == LX_WORD || heard->status == LX_WAKE) {
      ESP_LOGD(TAG, "Heard '%s' (confidence %.2f)", heard->text.c_str(), heard->confidence / 1000.0f);
    } else {
      ESP_LOGD(TAG, "%s", heard->status == LX_UNKNOWN ? "Heard unknown speech" : "No command followed");
    }
    this->on_heard_.call(*heard);
  }
  const uint32_t lost = this->lost_samples_;
  if (lost != this->lost_when_logged_ && millis() - this->logged_at_ms_ > MS_BETWEEN_WARNINGS) {
    ESP_LOGW(TAG, "Lost %" PRIu32 " ms of audio: try model: en-small, or a faster cpu_frequency",
             uint32_t((lost - this->lost_when_logged_) / SAMPLES_PER_MS));
    this->lost_when_logged_ = lost;
    this->logged_at_ms_ = millis();
  }
}

/// The caller holds recognizer_lock_.
void Lessico::drop_pending_() {
  this->ring_.clear();
  LockGuard guard(this->queue_lock_);
  this->queue_of_heard_.clear();
}

// on_boot may run these before setup(), which then acts on is_running_ and is_muted_.

void Lessico::start() {
  if (std::exchange(this->is_running_, true) || this->recognizer_ == nullptr)
    return;
  LockGuard guard(this->recognizer_lock_);
  this->drop_pending_();
  this->microphone_->start();
}

void Lessico::stop() {
  if (!std::exchange(this->is_running_, false) || this->recognizer_ == nullptr)
    return;
  this->microphone_->stop();
  LockGuard guard(this->recognizer_lock_);
  lx_result unfinished;
  lx_finish(this->recognizer_, &unfinished);
  this->samples_heard_ = 0;
  this->gap_at_sample_.reset();
  this->drop_pending_();
}

void Lessico::wake(uint32_t milliseconds) {
  LockGuard guard(this->recognizer_lock_);
  if (this->recognizer_ != nullptr && this->is_running_ && !this->wake_only_)
    lx_wake(this->recognizer_, milliseconds);
}

void Lessico::mute(bool is_muted) {
  if (std::exchange(this->is_muted_, is_muted) == is_muted || this->recognizer_ == nullptr)
    return;
  LockGuard guard(this->recognizer_lock_);
  lx_mute(this->recognizer_, is_muted);
  this->drop_pending_();
}

#ifdef USE_OTA_STATE_LISTENER
void Lessico::on_ota_global_state(ota::OTAState state, float, uint8_t, ota::OTAComponent *) {
  if (state == ota::OTA_STARTED) {
    this->resume_after_update_ = this->is_running_;
    this->stop();
  } else if ((state == ota::OTA_ERROR || state == ota::OTA_ABORT) && std::exchange(this->resume_after_update_, false)) {
    this->start();
  }
}
#endif

void Lessico::dump_config() {
  ESP_LOGCONFIG(TAG,
                "Lessico:\n"
                "  Image: %" PRIu32 " bytes, with %" PRIu32
                " entries or intents\n"
                "  Weights in RAM: %zu bytes\n"
                "  Audio buffer: %" PRIu32 " ms",
                this->image_.size, this->image_.word_count, this->cached_bytes_, this->buffer_ms_);
}

}  // namespace esphome::lessico
