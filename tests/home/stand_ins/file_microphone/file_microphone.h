#pragma once

#include <fstream>
#include <iterator>
#include <string>

#include "esphome/components/microphone/microphone.h"
#include "esphome/core/component.h"
#include "esphome/core/hal.h"

namespace esphome
{

class FileMicrophone : public microphone::Microphone, public Component
{
  public:
    void start() override
    {
        set_listeners(listeners_ + 1);
    }
    void stop() override
    {
        set_listeners(listeners_ - 1);
    }

    // All at once, so that a test need not wait.
    void play_at_once(const std::string &path, size_t chunk_samples)
    {
        play(path);
        while (!unplayed_.empty()) {
            deliver(chunk_samples);
        }
    }

    // At about the pace of speech.
    void play(const std::string &path)
    {
        std::ifstream file(path, std::ios::binary);
        unplayed_.assign(std::istreambuf_iterator<char>(file), {});
    }

    void loop() override
    {
        if (!unplayed_.empty() && millis() - delivered_at_ >= 16) {
            delivered_at_ = millis();
            deliver(256);
        }
    }

  private:
    void set_listeners(int count)
    {
        listeners_ = count;
        state_ = count ? microphone::STATE_RUNNING : microphone::STATE_STOPPED;
    }

    void deliver(size_t samples)
    {
        const auto end = unplayed_.begin() + std::min(2 * samples, unplayed_.size());
        data_callbacks_.call(std::vector<uint8_t>(unplayed_.begin(), end));
        unplayed_.erase(unplayed_.begin(), end);
    }

    std::vector<uint8_t> unplayed_;
    int listeners_ = 0;
    uint32_t delivered_at_ = 0;
};

} // namespace esphome
