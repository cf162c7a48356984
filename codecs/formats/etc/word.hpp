#pragma once

#include <cstdint>

// An ETC or EAC block is a big-endian 64-bit word, and numbers its texels down each column in turn.

namespace wavetex::etc {

inline constexpr int word_bytes = 8;

class BlockWord {
 public:
  BlockWord() = default;
  explicit BlockWord(const std::uint8_t* block) {
    for (int i = 0; i < word_bytes; ++i) bits_ = bits_ << 8 | block[i];
  }

  /// Bits `high` down to `low`, as the specification numbers them.
  [[nodiscard]] int field(int high, int low) const {
    return static_cast<int>(bits_ >> low & ((std::uint64_t{2} << (high - low)) - 1));
  }
  [[nodiscard]] int bit(int place) const { return field(place, place); }

  /// The bits must still be 0.
  void set(int low, int value) { bits_ |= static_cast<std::uint64_t>(value) << low; }
  void store(std::uint8_t* block) const {
    for (int i = 0; i < word_bytes; ++i) block[i] = static_cast<std::uint8_t>(bits_ >> (56 - 8 * i));
  }

 private:
  std::uint64_t bits_ = 0;
};

/// From a texel's place in row order to its place in the block.
[[nodiscard]] constexpr int column_order(int texel) { return texel % 4 * 4 + texel / 4; }

}  // namespace wavetex::etc
