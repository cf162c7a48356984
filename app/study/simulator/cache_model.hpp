#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "wavetex/texture.hpp"

// A model of texture hardware, to set the slides' three caches beside a conventional one.
// docs/simulator.md states its assumptions.

namespace wavetex::app::simulator {

/// One 4x4 tile that a sample needs.
struct TileAccess {
  std::uint16_t texture = 0;
  std::uint16_t level = 0;
  std::uint16_t x = 0;
  std::uint16_t y = 0;
  friend bool operator==(TileAccess, TileAccess) = default;
};

struct CacheShape {
  int bytes = 0;
  int ways = 1;
  /// How many accesses can be waiting for their data at once.
  int queue = 1;
  /// The miss-fill queue: how many missed lines can have arrived, and be waiting for their access.
  int fills = 2;
  friend bool operator==(CacheShape, CacheShape) = default;
};

/// The caches are the slides'. Times are in cycles.
struct Hardware {
  CacheShape conventional{32768, 2, 128};
  CacheShape tile{2048, 2, 128};
  CacheShape index{4096, 4, 1, 1};
  CacheShape leaf{16384, 2, 32};
  int memory_latency = 100;
  int decompression_latency = 4;
  int bytes_per_cycle = 16;
  /// Whether a miss must have its place in the miss-fill queue before it may ask for its line.
  bool reserves_fills = false;
  friend bool operator==(const Hardware&, const Hardware&) = default;
};

/// For their scene of four textures, the slides give every cache four times the bytes and the ways.
[[nodiscard]] Hardware with_large_caches(Hardware hardware);

enum class Design { uncompressed, bc1, lossless, adaptive };
inline constexpr std::array<std::string_view, 4> design_names{"uncompressed", "bc1", "lossless", "adaptive"};
/// Whether it has the slides' three caches, and not the conventional one.
[[nodiscard]] constexpr bool decompresses(Design design) { return design >= Design::lossless; }

struct Simulation {
  std::uint64_t bytes_fetched = 0;
  double mean_latency = 0;
  double latency_deviation = 0;
  /// Of the first cache: the conventional one, or the tile cache.
  double hit_rate = 0;
  double index_hit_rate = 0;
  double leaf_hit_rate = 0;
};

/// For a design that decompresses, `textures` are in its format, with every level that the trace names.
[[nodiscard]] Simulation simulate(std::span<const TileAccess> trace, std::span<const Texture> textures,
                                  Design design, const Hardware& hardware);

}  // namespace wavetex::app::simulator
