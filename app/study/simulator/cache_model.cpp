#include "app/study/simulator/cache_model.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "app/study/simulator/cache.hpp"
#include "app/study/simulator/tile_reads.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::app::simulator {
namespace {

/// Levels lie far apart, at addresses that do not all fall in one set.
std::uint64_t line_address(TileAccess access, std::uint64_t line) {
  return (access.texture * 16U + access.level) * ((std::uint64_t{1} << 32) + 37) + line;
}

/// What lies behind the tile cache: the index cache, the leaf cache and the decompressor.
class Decompressor {
 public:
  Decompressor(std::span<const Texture> textures, Design design, const Hardware& hardware, Memory& memory)
      : reader_(design == Design::lossless ? lossless_reader(textures) : adaptive_reader(textures)),
        index_(hardware.index, line_bytes, hardware.reserves_fills),
        leaves_(hardware.leaf, reader_.largest_leaf_bytes, hardware.reserves_fills),
        latency_(hardware.decompression_latency),
        memory_(memory) {}

  /// Gives when the tile arrives, which is not before `room`.
  Cycle fill_tile(TileAccess access, Cycle now, Cycle room) {
    const TileReads reads = reader_.reads_of(access);
    const auto read = [&](Cache& cache, std::size_t line, int bytes, Cycle when, Cycle held_until) {
      const auto fetch = [&](Cycle asked, Cycle own_room) { return memory_.fetch(bytes, asked, own_room); };
      return cache.access(line_address(access, line), when, fetch, held_until);
    };
    for (const std::size_t line : reads.index_lines) now = read(index_, line, line_bytes, now, 0);
    // A leaf stays in its cache until the tile, once it is decompressed, would find room.
    const int latency = reads.is_void ? 0 : latency_;
    Cycle last = now;
    for (const std::size_t leaf : reads.leaves)
      last = read(leaves_, leaf, reads.leaf_bytes, now++, room - latency);
    return std::max(last + latency, room);
  }

  [[nodiscard]] const Cache& index() const { return index_; }
  [[nodiscard]] const Cache& leaves() const { return leaves_; }

 private:
  TileReader reader_;
  Cache index_;
  Cache leaves_;
  int latency_;
  Memory& memory_;
};

}  // namespace

Hardware with_large_caches(Hardware hardware) {
  for (CacheShape* cache : {&hardware.conventional, &hardware.tile, &hardware.index, &hardware.leaf}) {
    cache->bytes *= 4;
    cache->ways *= 4;
  }
  return hardware;
}

Simulation simulate(std::span<const TileAccess> trace, std::span<const Texture> textures, Design design,
                    const Hardware& hardware) {
  Memory memory(hardware);
  std::optional<Decompressor> behind;
  if (decompresses(design)) behind.emplace(textures, design, hardware, memory);
  Cache first(behind ? hardware.tile : hardware.conventional, line_bytes, hardware.reserves_fills);
  double sum = 0;
  double sum_of_squares = 0;
  Cycle now = 0;
  for (const TileAccess access : trace) {
    // A line holds one uncompressed tile, or eight of BC1.
    const std::uint64_t tag = line_address(
        access, (spread_bits(access.x) | spread_bits(access.y) << 1) / (design == Design::bc1 ? 8 : 1));
    now = first.entry_time(now);
    const Cycle left = first.access(tag, now, [&](Cycle asked, Cycle room) {
      return behind ? behind->fill_tile(access, asked, room) : memory.fetch(line_bytes, asked, room);
    });
    sum += static_cast<double>(left - now);
    sum_of_squares += square(static_cast<double>(left - now));
    ++now;
  }
  const double count = std::max(1.0, static_cast<double>(trace.size()));
  return {memory.fetched(),
          sum / count,
          std::sqrt(std::max(0.0, sum_of_squares / count - square(sum / count))),
          first.hit_rate(),
          behind ? behind->index().hit_rate() : 0,
          behind ? behind->leaves().hit_rate() : 0};
}

}  // namespace wavetex::app::simulator
