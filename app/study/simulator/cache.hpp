#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "app/study/simulator/cache_model.hpp"
#include "codecs/core/maths.hpp"

// The simulator's two parts: a memory, and the prefetching cache of Igehy, Eldridge and Proudfoot (1998).

namespace wavetex::app::simulator {

using Cycle = std::int64_t;

inline constexpr int line_bytes = 64;

/// Serves requests in order, at a fixed rate after a fixed delay.
class Memory {
 public:
  explicit Memory(const Hardware& hardware)
      : latency_(hardware.memory_latency), bytes_per_cycle_(hardware.bytes_per_cycle) {}

  /// Gives when the last byte arrives. The bus waits until `room`, when there is a place for them.
  Cycle fetch(int bytes, Cycle asked, Cycle room) {
    fetched_ += bytes;
    return free_at_ = std::max({free_at_, asked + latency_, room}) + ceil_div(bytes, bytes_per_cycle_);
  }
  [[nodiscard]] std::uint64_t fetched() const { return fetched_; }

 private:
  int latency_;
  int bytes_per_cycle_;
  Cycle free_at_ = 0;
  std::uint64_t fetched_ = 0;
};

/// Set-associative and least recently used. Tags are looked up as accesses enter the prefetch queue, so that
/// later misses overlap earlier ones, and accesses leave in order. A missed line must not replace one that an
/// earlier access still needs, so it waits in the miss-fill queue until its own access leaves.
class Cache {
 public:
  Cache(CacheShape shape, int line, bool reserves_fills)
      : ways_(std::clamp(shape.bytes / line, 1, shape.ways)),
        reserves_fills_(reserves_fills),
        lines_(std::max(shape.bytes / line / ways_, 1) * std::size_t{1} * ways_, UINT64_MAX),
        queue_(shape.queue),
        fills_(shape.fills) {}

  /// When an access that arrives at `arrival` finds room in the queue.
  [[nodiscard]] Cycle entry_time(Cycle arrival) const {
    return std::max(arrival, queue_[accesses_ % queue_.size()]);
  }

  /// Gives when the access leaves, which is after `held_until`. On a miss, `fill(asked, room)` gives when the
  /// line has arrived: it is asked for at the first time, and has a place from the second.
  template <class Fill>
  Cycle access(std::uint64_t tag, Cycle arrival, Fill fill, Cycle held_until = 0) {
    const Cycle entered = entry_time(arrival);
    const auto set = lines_.begin() + static_cast<std::ptrdiff_t>(tag % (lines_.size() / ways_)) * ways_;
    auto line = std::find(set, set + ways_, tag);
    last_left_ = std::max({entered, last_left_, held_until});
    if (line == set + ways_) {
      *--line = tag;
      Cycle& room = fills_[misses_++ % fills_.size()];
      last_left_ = std::max(last_left_, fill(reserves_fills_ ? std::max(entered, room) : entered, room));
      room = last_left_;
    }
    std::rotate(set, line, line + 1);
    return queue_[accesses_++ % queue_.size()] = ++last_left_;
  }
  [[nodiscard]] double hit_rate() const {
    return accesses_ == 0 ? 0 : 1 - static_cast<double>(misses_) / static_cast<double>(accesses_);
  }

 private:
  int ways_;
  bool reserves_fills_;
  /// Their tags. Each set is in order of use, the latest first.
  std::vector<std::uint64_t> lines_;
  /// When each of the last accesses left, and when each of the last misses' lines went into the cache.
  std::vector<Cycle> queue_;
  std::vector<Cycle> fills_;
  Cycle last_left_ = 0;
  std::uint64_t accesses_ = 0;
  std::uint64_t misses_ = 0;
};

}  // namespace wavetex::app::simulator
