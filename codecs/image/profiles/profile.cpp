#include "codecs/image/profiles/profile.hpp"

#include <array>
#include <cmath>
#include <string_view>

#include "codecs/core/fmt.hpp"

namespace wavetex {
namespace {

struct KnownPrimaries {
  std::string_view name;
  /// The numbers of the Khronos Data Format Specification and of H.273, or 0 where it has none.
  std::uint8_t khronos = 0;
  int cicp = 0;
  Primaries primaries;
};

constexpr Chromaticity illuminant_c{0.310, 0.316};
constexpr Chromaticity equal_energy{1.0 / 3, 1.0 / 3};
constexpr Chromaticity aces_white{0.32168, 0.33767};
constexpr Chromaticity d50{0.3457, 0.3585};

constexpr auto known_primaries = std::to_array<KnownPrimaries>({
    {"BT.709", 1, 1, {}},
    {"BT.601 (625 lines)", 2, 5, {{0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}, d65}},
    {"BT.601 (525 lines)", 3, 6, {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, d65}},
    {"SMPTE 240M", 0, 7, {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, d65}},
    {"BT.2020", 4, 9, {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, d65}},
    {"CIE XYZ", 5, 10, {{1, 0}, {0, 1}, {0, 0}, equal_energy}},
    {"ACES AP0", 6, 0, {{0.7347, 0.2653}, {0, 1}, {0.0001, -0.077}, aces_white}},
    {"ACES AP1", 7, 0, {{0.713, 0.293}, {0.165, 0.830}, {0.128, 0.044}, aces_white}},
    {"NTSC 1953", 8, 4, {{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}, illuminant_c}},
    {"PAL (525 lines)", 9, 0, {{0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}, illuminant_c}},
    {"Display P3", 10, 12, {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, d65}},
    {"Adobe RGB", 11, 0, {{0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}, d65}},
    {"generic film", 0, 8, {{0.681, 0.319}, {0.243, 0.692}, {0.145, 0.049}, illuminant_c}},
    {"DCI-P3", 0, 11, {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, {0.314, 0.351}}},
    {"EBU 3213", 0, 22, {{0.630, 0.340}, {0.295, 0.605}, {0.155, 0.077}, d65}},
    {"ProPhoto RGB", 0, 0, {{0.7347, 0.2653}, {0.1596, 0.8404}, {0.0366, 0.0001}, d50}},
});

/// H.273, table 3. Both tables give 2 to "unspecified", and reserve 0.
enum CicpTransfer {
  reserved = 0,
  bt709 = 1,
  unspecified = 2,
  gamma_22 = 4,
  gamma_28 = 5,
  bt601 = 6,
  smpte_240 = 7,
  linear = 8,
  xvycc = 11,
  bt1361 = 12,
  srgb = 13,
  bt2020_10_bits = 14,
  bt2020_12_bits = 15,
  pq = 16,
  smpte_428 = 17,
  hlg = 18,
};

const KnownPrimaries* known_as(const Primaries& primaries) {
  // Files round to three or four places, and the closest two sets above are 0.01 apart.
  constexpr double tolerance = 0.003;
  const auto near = [](Chromaticity a, Chromaticity b) {
    return std::abs(a.x - b.x) < tolerance && std::abs(a.y - b.y) < tolerance;
  };
  for (const KnownPrimaries& known : known_primaries) {
    const auto& [red, green, blue, white] = known.primaries;
    if (near(red, primaries.red) && near(green, primaries.green) && near(blue, primaries.blue) &&
        near(white, primaries.white))
      return &known;
  }
  return nullptr;
}

template <class Number>
ColourProfile numbered(Number KnownPrimaries::*table, Number number) {
  for (const KnownPrimaries& known : known_primaries) {
    if (known.*table == number) return {.primaries = known.primaries};
  }
  return {.fault = fmt::format("has unknown primaries, number {}", number)};
}

std::string primaries_name(const Primaries& primaries) {
  if (const KnownPrimaries* known = known_as(primaries)) return std::string(known->name);
  const auto text = [](Chromaticity point) { return fmt::format("({:.3f}, {:.3f})", point.x, point.y); };
  return fmt::format("red {}, green {}, blue {} and white {}", text(primaries.red), text(primaries.green),
                     text(primaries.blue), text(primaries.white));
}

}  // namespace

ColourProfile icc_profile(ByteSpan icc) {
  if (icc.empty()) return {.fault = "is damaged"};
  return {.icc = Bytes(icc.begin(), icc.end())};
}

ColourProfile cicp_profile(int primaries, int transfer) {
  ColourProfile profile = primaries == reserved || primaries == unspecified
                              ? ColourProfile{}
                              : numbered(&KnownPrimaries::cicp, primaries);
  if (!profile.fault.empty()) return profile;
  switch (transfer) {
    // Those of video are cameras' curves, whose pictures are made to be shown on an sRGB display as they are.
    case reserved:
    case unspecified:
    case srgb:
    case gamma_22:
    case bt709:
    case bt601:
    case smpte_240:
    case xvycc:
    case bt1361:
    case bt2020_10_bits:
    case bt2020_12_bits: return profile;
    case linear: return gamma_profile(profile.primaries, 1);
    case smpte_428: return gamma_profile(profile.primaries, 2.6);
    case gamma_28: return gamma_profile(profile.primaries, 2.8);
    case pq: return {.primaries = profile.primaries, .transfer = Transfer::pq};
    case hlg: return {.primaries = profile.primaries, .transfer = Transfer::hlg};
    default: return {.fault = fmt::format("has an unknown transfer function, number {}", transfer)};
  }
}

ColourProfile khronos_profile(std::uint8_t primaries) {
  return primaries == 0 ? ColourProfile{} : numbered(&KnownPrimaries::khronos, primaries);
}

ColourProfile gamma_profile(const Primaries& primaries, double gamma) {
  // Writers give sRGB as 1/0.45455, as 1/0.45, and as much between.
  if (std::abs(gamma - 2.2) < 0.05) return {.primaries = primaries};
  if (gamma > 0.05 && gamma < 20)
    return {.primaries = primaries, .transfer = Transfer::gamma, .gamma = gamma};
  return {.fault = fmt::format("is damaged: it has a gamma of {:.3g}", gamma)};
}

std::optional<std::uint8_t> khronos_number(const Primaries& primaries) {
  const KnownPrimaries* known = known_as(primaries);
  return known && known->khronos != 0 ? std::optional(known->khronos) : std::nullopt;
}

std::string name_by_numbers(const ColourProfile& profile) {
  std::string name = primaries_name(profile.primaries);
  switch (profile.transfer) {
    case Transfer::plain: break;
    case Transfer::gamma: name += fmt::format(" with gamma {:.3g}", profile.gamma); break;
    case Transfer::pq: name += " with PQ"; break;
    case Transfer::hlg: name += " with HLG"; break;
  }
  return name;
}

}  // namespace wavetex
