#include "codecs/core/job.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>

namespace wavetex {

void parallel_for(int count, const std::function<void(int)>& body) {
  if (count == 1 || tbb::this_task_arena::max_concurrency() == 1) {
    for (int i = 0; i < count; ++i) body(i);
    return;
  }
  // Isolated, so that a thread waiting here does not start another file of a batch meanwhile. The
  // context is the loop's own, or a failure elsewhere would end this loop early and silently.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, body, context); });
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads <= 0 || threads >= tbb::this_task_arena::max_concurrency()) return work();
  tbb::task_arena(threads).execute(work);
}

Job Job::part(double from, double to) const {
  Job result = *this;
  result.start_ = start_ + length_ * from;
  result.length_ = length_ * (to - from);
  return result;
}

Job Job::quiet() const {
  Job result = *this;
  result.quiet_ = true;
  return result;
}

void Job::for_each(int count, const std::function<void(int)>& body) const {
  std::atomic<int> done = 0;
  parallel_for(count, [&](int i) {
    throw_if_cancelled();
    body(i);
    if (options_ && options_->on_progress) options_->on_progress(start_ + length_ * ++done / count);
  });
}

void Job::throw_if_cancelled() const {
  if (options_ && options_->stop.stop_requested()) throw Error(ErrorKind::cancelled, "cancelled");
}

void Job::warn(const std::string& message) const {
  if (options_ && options_->on_warning && !quiet_) options_->on_warning(message);
}

}  // namespace wavetex
