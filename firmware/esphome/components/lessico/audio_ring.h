#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstring>
#include <span>

namespace esphome::lessico {

/// Samples on their way from the microphone's task, which must never wait, to one reader.
class AudioRing {
 public:
  void set_storage(std::span<int16_t> storage) { this->storage_ = storage; }

  /// Takes all of the samples, or none.
  bool write(const uint8_t *bytes, size_t count) {
    const size_t end = this->end_, size = this->storage_.size();
    if (count + (end + size - this->start_) % size >= size)
      return false;
    const size_t before_wrap = std::min(count, size - end);
    std::memcpy(&this->storage_[end], bytes, 2 * before_wrap);
    std::memcpy(this->storage_.data(), bytes + 2 * before_wrap, 2 * (count - before_wrap));
    this->end_ = (end + count) % size;
    return true;
  }

  /// The oldest samples, which stay in place until they are released.
  std::span<const int16_t> peek(size_t most) const {
    const size_t start = this->start_, end = this->end_;
    const size_t in_a_row = (end < start ? this->storage_.size() : end) - start;
    return this->storage_.subspan(start, std::min(most, in_a_row));
  }

  void release(size_t count) { this->start_ = (this->start_ + count) % this->storage_.size(); }

  /// Returns how many samples it dropped.
  size_t clear() {
    const size_t end = this->end_, size = this->storage_.size();
    return (end + size - this->start_.exchange(end)) % size;
  }

 protected:
  std::span<int16_t> storage_;
  std::atomic<size_t> start_{0}, end_{0};
};

}  // namespace esphome::lessico
