#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "wavetex/error.hpp"

// What goes to standard error. Any thread may call these.

namespace wavetex::app {

void print_error(std::string_view message);
void print_warning(std::string_view message);
/// Prints warnings with the name of their file in front, each once however many encodes give it.
[[nodiscard]] std::function<void(const std::string&)> warnings_about(std::string name);

/// Shows nothing unless standard error is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(int tasks);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { finish(); }

  void report(int task, double done);
  /// Takes the bar off the screen.
  void finish();

 private:
  std::mutex mutex_;
  std::vector<double> done_;
  double total_ = 0;
  int finished_ = 0;
  std::string shown_;
  bool enabled_;
};

}  // namespace wavetex::app
