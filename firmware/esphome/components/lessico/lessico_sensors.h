#pragma once

#include "lessico_component.h"

#ifdef USE_SENSOR

#include "esphome/components/sensor/sensor.h"
#include "esphome/core/hal.h"

namespace esphome::lessico {

class LessicoSensors : public PollingComponent, public Parented<Lessico> {
  SUB_SENSOR(load)
  SUB_SENSOR(lost_audio)

 public:
  void update() override {
    const uint32_t now_us = micros(), busy_us = this->parent_->busy_microseconds();
    if (this->load_sensor_ != nullptr && now_us != this->updated_us_)
      this->load_sensor_->publish_state(100.0f * float(busy_us - this->busy_us_) / float(now_us - this->updated_us_));
    if (this->lost_audio_sensor_ != nullptr)
      this->lost_audio_sensor_->publish_state(this->parent_->lost_seconds());
    this->updated_us_ = now_us;
    this->busy_us_ = busy_us;
  }

 protected:
  uint32_t updated_us_{0}, busy_us_{0};
};

}  // namespace esphome::lessico

#endif
