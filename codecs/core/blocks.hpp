#pragma once

#include <array>
#include <functional>

#include "codecs/core/job.hpp"

// The loops over 4x4 blocks that block encoders and decoders share.

namespace wavetex {

/// Blocks that lie side by side. `count` is a multiple of `simd::max_lanes`.
struct BlockRun {
  std::array<const Rgba*, 4> rows{};
  int count = 0;
};

using BlockTexels = std::array<Rgba, 16>;
using RunEncoder = std::function<void(const BlockRun& run, std::uint8_t* blocks)>;

/// Encodes blocks in row order. Blocks past the edge repeat the last texel.
[[nodiscard]] Bytes encode_blocks(ImageView image, int block_bytes, const Job& job,
                                  const RunEncoder& encode_run);

/// `blocks` must cover `size`.
[[nodiscard]] Image decode_blocks(ByteSpan blocks, Extent size, int block_bytes,
                                  BlockTexels (*decode_block)(const std::uint8_t* block));

/// Chosen blocks of a run, copied side by side so that a costly kernel has work in every lane.
class BlockQueue {
 public:
  void add(const BlockRun& from, int block);
  [[nodiscard]] int size() const { return static_cast<int>(origins_.size()); }
  /// Where the queue's block `index` stood in its run.
  [[nodiscard]] int origin(int index) const { return origins_[index]; }
  [[nodiscard]] BlockRun run();

 private:
  std::array<std::vector<Rgba>, 4> rows_;
  std::vector<int> origins_;
};

}  // namespace wavetex
