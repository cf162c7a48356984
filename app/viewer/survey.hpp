#pragma once

#include "app/viewer/worker.hpp"
#include "renderer/fill_rate.hpp"

namespace wavetex::app {

/// Every format tried on one picture, in the background: the table, the plots and the pick.
class Survey {
 public:
  explicit Survey(gl::Device& device) : device_(device) {}

  /// Starts again if the picture is another one.
  void follow(const std::shared_ptr<const SourceImage>& source);
  void restart();
  void pick(const Budget& budget);

  /// The formats at their defaults come first, then the other points of the curves.
  [[nodiscard]] const std::vector<Trial>& trials() const { return trials_; }
  [[nodiscard]] const std::optional<Trial>& best() const { return best_; }
  [[nodiscard]] const std::string& verdict() const { return verdict_; }
  [[nodiscard]] Worker& worker() { return worker_; }
  [[nodiscard]] Worker& picker() { return picker_; }

 private:
  /// Has the window's thread time the outcome's sampler, and then call `keep`.
  void time_and_keep(const Outcome& outcome, const Worker::Link& link,
                     std::function<void(const Trial&)> keep);

  gl::Device& device_;
  std::shared_ptr<const SourceImage> source_;
  std::optional<FillRateMeter> meter_;
  Samplers baseline_;
  std::vector<Trial> trials_;
  std::optional<Trial> best_;
  std::string verdict_;
  Worker worker_;
  Worker picker_;
};

}  // namespace wavetex::app
