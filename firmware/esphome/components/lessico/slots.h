#pragma once

#include <cmath>
#include <map>
#include <string>

#include "esphome/core/helpers.h"

namespace esphome::lessico {

/// A sentence's slots, as text: "kitchen", "40", "21.5" or "true".
class Slots : public std::map<std::string, std::string> {
 public:
  /// Empty if the sentence has no such slot.
  std::string operator[](const std::string &name) const { return this->contains(name) ? this->at(name) : ""; }

  float number(const std::string &name, float otherwise = NAN) const {
    const std::string text = (*this)[name];
    return text.empty() ? otherwise : parse_number<float>(text).value_or(otherwise);
  }
};

}  // namespace esphome::lessico
