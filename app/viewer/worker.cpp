#include "app/viewer/worker.hpp"

#include <GLFW/glfw3.h>

#include "codecs/core/platform.hpp"

namespace wavetex::app {

void Worker::Link::deliver(std::function<void(State&)> apply) const {
  const std::scoped_lock lock(worker_.mutex_);
  if (stop_.stop_requested()) return;
  worker_.deliveries_.push_back(std::move(apply));
  glfwPostEmptyEvent();
}

void Worker::Link::report(double done) const { worker_.progress_ = static_cast<float>(done); }

void Worker::Link::throw_if_cancelled() const {
  if (stop_.stop_requested()) throw Error(ErrorKind::cancelled, "cancelled");
}

EncodeOptions Worker::Link::encode_options(const SourceImage& source) const {
  const auto warn = [this, name = source.name](const std::string& message) {
    deliver([text = name + ": " + message](State& state) { state.notify(text); });
  };
  return {.colour_space = source.colour_space,
          .stop = stop_,
          .on_warning = warn,
          .on_progress = [this](double done) { report(done); }};
}

Worker::Worker() : thread_([this](const std::stop_token& closing) { run(closing); }) {}

Worker::~Worker() { cancel(); }

void Worker::start(std::string label, std::function<void(const Link&)> job) {
  cancel();
  label_ = std::move(label);
  busy_ = true;
  since_start_.lap();
  progress_ = 0;
  const std::scoped_lock lock(mutex_);
  current_ = {};
  next_ = std::move(job);
  woken_.notify_one();
}

void Worker::cancel() {
  const std::scoped_lock lock(mutex_);
  current_.request_stop();
  next_ = nullptr;
  deliveries_.clear();
  busy_ = false;
}

bool Worker::poll(State& state) {
  std::unique_lock lock(mutex_);
  if (deliveries_.empty()) return false;
  const auto apply = std::move(deliveries_.front());
  deliveries_.pop_front();
  lock.unlock();
  try {
    apply(state);
  } catch (const Error& error) {
    state.notify(error.what(), true);
  }
  return true;
}

void Worker::run(const std::stop_token& closing) {
  platform::lower_thread_priority();
  while (true) {
    std::unique_lock lock(mutex_);
    if (!woken_.wait(lock, closing, [this] { return next_ != nullptr; })) return;
    const auto job = std::exchange(next_, nullptr);
    const Link link(*this, current_.get_token());
    lock.unlock();
    try {
      job(link);
    } catch (const std::bad_alloc&) {
      link.deliver([](State& state) { state.notify("out of memory", true); });
    } catch (const std::exception& error) {
      link.deliver([text = std::string(error.what())](State& state) { state.notify(text, true); });
    }
    link.deliver([this](State&) { busy_ = false; });
  }
}

}  // namespace wavetex::app
