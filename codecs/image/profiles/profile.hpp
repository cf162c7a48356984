#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "wavetex/texture.hpp"

// What a file says of the colours that its stored values stand for.

namespace wavetex {

/// CIE 1931.
struct Chromaticity {
  double x = 0;
  double y = 0;
};

inline constexpr Chromaticity d65{0.3127, 0.3290};

/// By default, those of sRGB and BT.709.
struct Primaries {
  Chromaticity red{0.64, 0.33};
  Chromaticity green{0.30, 0.60};
  Chromaticity blue{0.15, 0.06};
  Chromaticity white = d65;
};

/// From stored values to light.
enum class Transfer {
  /// The one that the picture's `ColourSpace` names.
  plain,
  /// A power, `ColourProfile::gamma`.
  gamma,
  /// The two of BT.2100, for HDR.
  pq,
  hlg,
};

/// An ICC profile, or else primaries and a transfer function. By default it is sRGB.
struct ColourProfile {
  Bytes icc;
  Primaries primaries;
  Transfer transfer = Transfer::plain;
  double gamma = 1;
  /// Why it cannot be used, as the end of a sentence that starts "its colour profile".
  std::string fault;
};

[[nodiscard]] ColourProfile icc_profile(ByteSpan icc);
/// By the numbers of ITU-T H.273, which PNG's cICP and HEIF's nclx hold.
[[nodiscard]] ColourProfile cicp_profile(int primaries, int transfer);
/// By the number of `Description::primaries`.
[[nodiscard]] ColourProfile khronos_profile(std::uint8_t primaries);
/// A power that displays take for sRGB's curve, as they do 2.2, gives `Transfer::plain`.
[[nodiscard]] ColourProfile gamma_profile(const Primaries& primaries, double gamma);

/// The highest number that `khronos_profile` knows.
inline constexpr std::uint8_t last_khronos_primaries = 11;
[[nodiscard]] std::optional<std::uint8_t> khronos_number(const Primaries& primaries);

/// Of a profile without `icc`: such as "Display P3", or "BT.2020 with PQ".
[[nodiscard]] std::string name_by_numbers(const ColourProfile& profile);

/// The profile of a picture file of any kind. What is wrong with it becomes its `fault`.
[[nodiscard]] ColourProfile find_profile(ByteSpan file);

}  // namespace wavetex
