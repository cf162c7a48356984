#include "app/output/messages.hpp"

#include <cstdio>
#include <memory>
#include <set>
#include <utility>

#include "app/platform.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

void print_line(std::string_view kind, std::string_view message) {
  std::fputs(fmt::format("{}wavetex: {}{}\n", platform::is_terminal(stderr) ? erase_line : "", kind,
                         printable(message))
                 .c_str(),
             stderr);
}

}  // namespace

void print_error(std::string_view message) { print_line("", message); }
void print_warning(std::string_view message) { print_line("warning: ", message); }

std::function<void(const std::string&)> warnings_about(std::string name) {
  struct Printed {
    std::mutex mutex;
    std::set<std::string> messages;
  };
  return [name = std::move(name), printed = std::make_shared<Printed>()](const std::string& message) {
    const std::scoped_lock lock(printed->mutex);
    if (printed->messages.insert(message).second) print_warning(name + ": " + message);
  };
}

ProgressBar::ProgressBar(int tasks) : done_(tasks), enabled_(platform::is_terminal(stderr)) {}

void ProgressBar::report(int task, double done) {
  constexpr int width = 30;
  const std::scoped_lock lock(mutex_);
  if (!enabled_ || done <= done_[task]) return;
  total_ += done - std::exchange(done_[task], done);
  if (done >= 1) ++finished_;
  const double share = total_ / static_cast<double>(done_.size());
  std::string bar = fmt::format("{}[{:<{}}] {:3.0f}%  {} of {}", erase_line,
                                std::string(static_cast<std::size_t>(share * width), '#'), width, 100 * share,
                                finished_, done_.size());
  if (bar != shown_) std::fputs(bar.c_str(), stderr);
  shown_ = std::move(bar);
}

void ProgressBar::finish() {
  if (!shown_.empty()) std::fputs(erase_line, stderr);
  shown_.clear();
}

}  // namespace wavetex::app
