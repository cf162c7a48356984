#pragma once

#include <array>
#include <cstdint>
#include <map>

#include "codecs/formats/basis/etc1s_codebooks.hpp"
#include "codecs/formats/etc/eac_block.hpp"

// From ETC1S blocks to the two halves of an ETC2 block.

namespace wavetex::basis {

/// The channel of an alpha slice that counts.
inline constexpr int alpha_slice_channel = 1;

/// Loses nothing: it is a differential block whose halves are alike.
void write_colour_block(const Endpoint& endpoint, const Selectors& selectors, std::uint8_t* block);

/// EAC's steps are not ETC1's, so a block gets the nearest palette that a search finds. 0 and 255 stay exact.
class AlphaTranscoder {
 public:
  void write_block(const Endpoint& endpoint, const Selectors& selectors, std::uint8_t* block);

 private:
  /// By selector. One that a block does not use takes the value of one that it does.
  using Values = std::array<std::uint8_t, 4>;
  struct Fit {
    etc::EacPalette palette;
    /// By selector.
    std::array<std::uint8_t, 4> indices{};
  };

  [[nodiscard]] static Fit best_fit(const Values& values);

  std::map<Values, Fit> fits_;
};

}  // namespace wavetex::basis
