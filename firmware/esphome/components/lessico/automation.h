#pragma once

#include "lessico_component.h"

#include "esphome/core/automation.h"

namespace esphome::lessico {

class WakeTrigger : public Trigger<std::string> {
 public:
  explicit WakeTrigger(Lessico *parent) {
    parent->add_on_heard_callback([this](const Heard &heard) {
      if (heard.status == LX_WAKE)
        this->trigger(heard.text);
    });
  }
};

/// An empty `text` or `intent` lets any through.
class ResultTrigger : public Trigger<std::string, std::string, Slots> {
 public:
  ResultTrigger(Lessico *parent, std::string text, std::string intent)
      : text_(std::move(text)), intent_(std::move(intent)) {
    parent->add_on_heard_callback([this](const Heard &heard) {
      if (heard.status == LX_WORD && (this->text_.empty() || this->text_ == heard.text) &&
          (this->intent_.empty() || this->intent_ == heard.intent))
        this->trigger(heard.text, heard.intent, heard.slots);
    });
  }

 protected:
  std::string text_, intent_;
};

class StatusTrigger : public Trigger<> {
 public:
  StatusTrigger(Lessico *parent, lx_status status) : status_(status) {
    parent->add_on_heard_callback([this](const Heard &heard) {
      if (heard.status == this->status_)
        this->trigger();
    });
  }

 protected:
  lx_status status_;
};

template<typename... Ts> class RunAction : public Action<Ts...>, public Parented<Lessico> {
 public:
  explicit RunAction(bool is_running) : is_running_(is_running) {}
  void play(const Ts &...) override { this->is_running_ ? this->parent_->start() : this->parent_->stop(); }

 protected:
  bool is_running_;
};

template<typename... Ts> class MuteAction : public Action<Ts...>, public Parented<Lessico> {
 public:
  explicit MuteAction(bool is_muted) : is_muted_(is_muted) {}
  void play(const Ts &...) override { this->parent_->mute(this->is_muted_); }

 protected:
  bool is_muted_;
};

template<typename... Ts> class WakeAction : public Action<Ts...>, public Parented<Lessico> {
 public:
  TEMPLATABLE_VALUE(uint32_t, duration)
  void play(const Ts &...x) override { this->parent_->wake(this->duration_.value(x...)); }
};

template<typename... Ts> class RunningCondition : public Condition<Ts...>, public Parented<Lessico> {
 public:
  bool check(const Ts &...) override { return this->parent_->is_running(); }
};

}  // namespace esphome::lessico
