#pragma once

#include <span>

#include "codecs/adaptive/layout.hpp"

// Choosing quantisers without running the trellis. Values and errors here are in units of the step.

namespace wavetex::adaptive {

/// The squared error to expect from each quantiser code, for one channel of a block.
using CodeErrors = std::array<float, code_count>;

/// `energy` is the sum of the squared `values`.
[[nodiscard]] CodeErrors expected_errors(std::span<const float> values, float energy);
/// For a channel too faint to be worth a bit.
[[nodiscard]] CodeErrors only_zero(float energy);

struct BlockErrors {
  std::array<CodeErrors, max_channels> channels{};
  /// What one more bit for each point of the block costs, as an error.
  float price = 0;

  [[nodiscard]] float of(const BlockClass& codes) const {
    return channels[0][codes[0]] + channels[1][codes[1]] + channels[2][codes[2]] + channels[3][codes[3]];
  }
};

/// The classes that serve these blocks best, in the order of their tags: `8 >> tag_shift` for each
/// number of bits per point, from 0 up to the most that is wanted.
[[nodiscard]] std::vector<BlockClass> train_classes(std::span<const BlockErrors> blocks, int tag_shift);

}  // namespace wavetex::adaptive
