#pragma once

#include <lessico.h>

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "audio_ring.h"
#include "slots.h"

#include "esphome/components/microphone/microphone_source.h"
#include "esphome/core/component.h"
#include "esphome/core/defines.h"
#include "esphome/core/helpers.h"

#ifdef USE_OTA_STATE_LISTENER
#include "esphome/components/ota/ota_backend.h"
#endif

namespace esphome::lessico {

/// A result that owns its text, since the recogniser goes on while it waits for loop().
struct Heard {
  lx_status status;
  uint16_t confidence;
  std::string text, intent;
  Slots slots;
};

/// The microphone's task fills a ring, a task of our own recognises, and loop() runs the triggers.
/// Call the public functions from the main loop.
class Lessico : public Component
#ifdef USE_OTA_STATE_LISTENER
    ,
                public ota::OTAGlobalStateListener
#endif
{
 public:
  void setup() override;
  void loop() override;
  void dump_config() override;
  /// Late, so that the weights take only the RAM that the network has left.
  float get_setup_priority() const override { return setup_priority::AFTER_CONNECTION; }

#ifdef USE_OTA_STATE_LISTENER
  void on_ota_global_state(ota::OTAState state, float progress, uint8_t error, ota::OTAComponent *ota) override;
#endif

  void set_microphone_source(microphone::MicrophoneSource *source) { this->microphone_ = source; }
  void set_image(const uint32_t *words, size_t count) { this->image_words_ = {words, count}; }
  void set_buffer_duration(uint32_t milliseconds) { this->buffer_ms_ = milliseconds; }
  void set_weights_in_ram(bool in_ram) { this->weights_in_ram_ = in_ram; }
  void set_wake_only(bool wake_only) { this->wake_only_ = wake_only; }
  template<typename F> void add_on_heard_callback(F &&callback) { this->on_heard_.add(std::forward<F>(callback)); }

  void start();
  void stop();
  void wake(uint32_t milliseconds);
  void mute(bool is_muted);
  bool is_running() const { return this->is_running_; }

  /// Totals since boot. The first wraps.
  uint32_t busy_microseconds() const { return this->busy_us_; }
  float lost_seconds() const { return float(this->lost_samples_) / LX_SAMPLE_RATE; }

 protected:
  const char *allocate_();
  void cache_weights_();
  bool start_task_();
  [[noreturn]] static void run_task(void *self);
  bool hear_block_();
  void queue_(const lx_result &result);
  std::optional<Heard> next_heard_();
  void drop_pending_();

  microphone::MicrophoneSource *microphone_{nullptr};
  std::span<const uint32_t> image_words_;
  uint32_t buffer_ms_{0};
  bool weights_in_ram_{true}, wake_only_{false};
  CallbackManager<void(const Heard &)> on_heard_;

  bool is_running_{false}, is_muted_{false}, resume_after_update_{false};
  size_t cached_bytes_{0};
  uint32_t lost_when_logged_{0}, logged_at_ms_{0};

  Mutex recognizer_lock_;  // for all down to the ring, whose writer does not take it
  lx_image image_{};
  lx_recognizer *recognizer_{nullptr};
  uint64_t samples_heard_{0};
  std::optional<uint64_t> gap_at_sample_;
  AudioRing ring_;

  std::atomic<bool> has_gap_{false};
  std::atomic<uint32_t> lost_samples_{0}, busy_us_{0};

  Mutex queue_lock_;
  std::vector<Heard> queue_of_heard_;
};

}  // namespace esphome::lessico
