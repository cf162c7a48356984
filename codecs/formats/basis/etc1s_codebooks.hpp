#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codecs/formats/basis/etc1s_level.hpp"

// The two codebooks of BasisLZ. An ETC1S block is an entry of each.

namespace wavetex::basis {

/// The four colours of a block.
struct Endpoint {
  /// 5 bits each.
  std::array<std::uint8_t, 3> base{};
  /// One of ETC1's eight intensity tables.
  std::uint8_t table = 0;

  /// One channel of the colour that a selector picks. 0 is the darkest, and 3 the lightest.
  [[nodiscard]] std::uint8_t value(int channel, int selector) const;
};

/// Which of those each texel has.
struct Selectors {
  /// Two bits a texel, the leftmost lowest.
  std::array<std::uint8_t, 4> rows{};

  [[nodiscard]] int of(int texel) const { return rows[texel / 4] >> 2 * (texel % 4) & 3; }
};

struct Codebooks {
  std::vector<Endpoint> endpoints;
  std::vector<Selectors> selectors;
};

/// Safe on any bytes.
[[nodiscard]] Codebooks read_codebooks(const GlobalData& global);

}  // namespace wavetex::basis
