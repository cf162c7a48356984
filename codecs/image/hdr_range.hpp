#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "codecs/core/format.hpp"
#include "codecs/image/hdr.hpp"

// Which formats hold HDR, and what becomes of the values that they cannot hold.

namespace wavetex {

[[nodiscard]] Range range_of(const Spec& spec);

/// `range=ldr|hdr`, of a format that stores either.
[[nodiscard]] Parameter range_parameter();
/// With `range=hdr`, if the format has that parameter and the spec does not give it.
[[nodiscard]] Spec preferring_hdr(const Spec& spec);
/// Throws Error{unsupported}, with the formats that can, unless `preferring_hdr(spec)` holds HDR.
void require_holds_hdr(const Spec& spec);

/// The levels as `rgba16f`, with every bit kept: NaN and infinity too.
[[nodiscard]] Texture uncompressed_hdr_texture(std::span<const HdrImage> levels);
[[nodiscard]] Spec uncompressed_hdr_spec();

struct HeldLevels {
  std::vector<HdrImage> levels;
  /// What was replaced by what, in words for the user. Empty if no stored value changed.
  std::string warning;
};

/// The levels with NaN as 0, infinity as the largest half, and negative values as 0 unless the spec has a
/// sign. Absent if they can be encoded as they are.
[[nodiscard]] std::optional<HeldLevels> held_by(const Spec& spec, std::span<const HdrImage> levels);
/// The same for anything else that holds HDR, which the warning calls `name`.
[[nodiscard]] std::optional<HeldLevels> held_within(Range range, Channels channels, std::string_view name,
                                                    std::span<const HdrImage> levels);

/// Whether every value lies from 0 to 1, give or take what a lossy compression of floats adds.
[[nodiscard]] bool fits_unit_range(const HdrImage& image);

/// Rounds a file's floats to halves. A finite value stays finite, and those that had to be cut are counted.
class HalfRounder {
 public:
  [[nodiscard]] Half operator()(double value);
  /// Adds one if any value was cut.
  void add_warning(std::vector<std::string>& warnings) const;

 private:
  std::size_t cut_count_ = 0;
  double largest_ = 0;
};

}  // namespace wavetex
