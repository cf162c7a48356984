#pragma once

#include <functional>
#include <string>

#include "wavetex/texture.hpp"

namespace wavetex {

/// Calls `body(i)` for each i below `count`, on all cores. The first exception reaches the caller.
void parallel_for(int count, const std::function<void(int)>& body);

/// Runs `work` so that its parallel loops use at most `threads` threads; 0 means every core.
void with_threads(int threads, const std::function<void()>& work);

/// An encoder's link to its caller: cancellation, progress and warnings.
class Job {
 public:
  /// A job that nobody watches.
  Job() = default;
  /// `options` must outlive the job.
  explicit Job(const EncodeOptions& options) : options_(&options) {}

  /// The stretch of this job between two shares of its work.
  [[nodiscard]] Job part(double from, double to) const;
  /// The same job, with its warnings dropped.
  [[nodiscard]] Job quiet() const;

  /// `parallel_for` that reports progress, and throws Error{cancelled} once the caller asks.
  void for_each(int count, const std::function<void(int)>& body) const;
  void throw_if_cancelled() const;
  void warn(const std::string& message) const;

 private:
  const EncodeOptions* options_ = nullptr;
  double start_ = 0;
  double length_ = 1;
  bool quiet_ = false;
};

}  // namespace wavetex
