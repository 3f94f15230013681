// What voice_assistant needs of ESPHome's ring buffer, for one thread.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include <freertos/FreeRTOS.h>

namespace esphome::ring_buffer
{

class RingBuffer
{
  public:
    static std::unique_ptr<RingBuffer> create(size_t)
    {
        return std::make_unique<RingBuffer>();
    }
    size_t available() const
    {
        return bytes_.size();
    }
    void reset()
    {
        bytes_.clear();
    }

    size_t write(const void *data, size_t size)
    {
        const auto *first = static_cast<const uint8_t *>(data);
        bytes_.insert(bytes_.end(), first, first + size);
        return size;
    }
    size_t write_without_replacement(const void *data, size_t size, TickType_t = 0, bool = true)
    {
        return write(data, size);
    }
    size_t read(void *data, size_t size, TickType_t = 0)
    {
        size = std::min(size, bytes_.size());
        std::copy_n(bytes_.begin(), size, static_cast<uint8_t *>(data));
        bytes_.erase(bytes_.begin(), bytes_.begin() + size);
        return size;
    }
    void *receive_acquire(size_t &size, size_t most, TickType_t = 0)
    {
        lent_.resize(most);
        size = read(lent_.data(), most);
        return size ? lent_.data() : nullptr;
    }
    void receive_release(void *)
    {
    }

  private:
    std::vector<uint8_t> bytes_, lent_;
};

} // namespace esphome::ring_buffer
