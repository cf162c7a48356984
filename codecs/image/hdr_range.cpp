#include "codecs/image/hdr_range.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {
namespace {

constexpr std::string_view range_key = "range";

constexpr std::uint16_t sign_bit = 0x8000;
/// Magnitudes above it are NaN, and the one below it is `largest_half`.
constexpr std::uint16_t infinity_bits = 0x7C00;

enum Fault { not_a_number, infinite, negative, negative_zero, no_fault };

Fault fault_of(Half value, Range range) {
  const int magnitude = value.bits & ~sign_bit;
  if (magnitude > infinity_bits) return not_a_number;
  if ((value.bits & sign_bit) != 0 && range != Range::signed_hdr)
    return magnitude == 0 ? negative_zero : negative;
  return magnitude == infinity_bits ? infinite : no_fault;
}

std::string counted(std::size_t count, std::string_view kind, std::string_view replacement) {
  return fmt::format("{} {} {} {}", count, kind, count == 1 ? "value becomes" : "values become", replacement);
}

}  // namespace

Range range_of(const Spec& spec) {
  const Format& format = format_of(spec);
  return format.range ? format.range(spec) : Range::unit;
}

bool is_hdr(const Spec& spec) { return range_of(spec) != Range::unit; }

Parameter range_parameter() {
  return {.name = range_key,
          .fallback = "ldr",
          .help = "Values from 0 to 1, or linear light of any strength, which an HDR picture gets unasked",
          .choices = {"ldr", "hdr"}};
}

Spec preferring_hdr(const Spec& spec) {
  return format_of(spec).has(range_key) && !spec.given(range_key) ? spec.with(range_key, "hdr") : spec;
}

void require_holds_hdr(const Spec& spec) {
  if (is_hdr(preferring_hdr(spec))) return;
  std::vector<std::string_view> names;
  for (const Format& format : formats()) {
    if (format.range) names.push_back(format.name);
  }
  fail(ErrorKind::unsupported, "{} cannot hold HDR, as it stores values from 0 to 1; use {}", spec.text(),
       join(names, ", "));
}

Spec uncompressed_hdr_spec() { return Spec("rgba16f"); }

Texture uncompressed_hdr_texture(std::span<const HdrImage> levels) {
  Texture texture{uncompressed_hdr_spec(), levels[0].size, ColourSpace::linear};
  for (const HdrImage& level : levels) {
    const ByteSpan bytes = bytes_of(level.texels);
    texture.levels.emplace_back(bytes.begin(), bytes.end());
  }
  return texture;
}

std::optional<HeldLevels> held_by(const Spec& spec, std::span<const HdrImage> levels) {
  return held_within(range_of(spec), format_of(spec).channels, spec.name(), levels);
}

std::optional<HeldLevels> held_within(Range range, Channels channels, std::string_view name,
                                      std::span<const HdrImage> levels) {
  // Values below these bits are positive and finite, and nearly all are. This loop is vectorised.
  const auto is_plain = [](const HdrImage& level) {
    std::uint16_t highest = 0;
    for (const HdrTexel& texel : level.texels) {
      for (const Half value : texel) highest = std::max(highest, value.bits);
    }
    return highest < infinity_bits;
  };
  if (std::ranges::all_of(levels, is_plain)) return std::nullopt;

  const int stored_channels = channels == Channels::rgba ? 4 : 3;
  HeldLevels held{{levels.begin(), levels.end()}};
  std::array<std::size_t, no_fault> counts{};
  for (HdrImage& level : held.levels) {
    for (HdrTexel& texel : level.texels) {
      for (int c = 0; c < 4; ++c) {
        const Fault fault = fault_of(texel[c], range);
        if (fault == no_fault) continue;
        texel[c].bits = static_cast<std::uint16_t>(fault == infinite ? texel[c].bits - 1 : 0);
        if (c < stored_channels) ++counts[fault];
      }
    }
  }
  std::vector<std::string> parts;
  if (counts[not_a_number] > 0) parts.push_back(counted(counts[not_a_number], "NaN", "0"));
  if (counts[infinite] > 0) {
    parts.push_back(
        counted(counts[infinite], "infinite", range == Range::signed_hdr ? "65504 or -65504" : "65504"));
  }
  if (counts[negative] > 0) parts.push_back(counted(counts[negative], "negative", "0"));
  if (!parts.empty()) held.warning = fmt::format("in {}, {}", name, join(parts, ", and "));
  return held;
}

bool fits_unit_range(const HdrImage& image) {
  // OpenEXR's DWA, in which libraries of materials ship their maps, rings by a few percent at edges.
  static constexpr float slack = 1.0F / 16;
  return std::ranges::all_of(image.texels, [](const HdrTexel& texel) {
    return std::ranges::all_of(
        texel, [](Half value) { return to_float(value) >= -slack && to_float(value) <= 1 + slack; });
  });
}

Half HalfRounder::operator()(double value) {
  if (std::abs(value) > largest_half && std::isfinite(value)) {
    ++cut_count_;
    largest_ = std::max(largest_, std::abs(value));
    value = std::copysign(largest_half, value);
  }
  return to_half(static_cast<float>(value));
}

void HalfRounder::add_warning(std::vector<std::string>& warnings) const {
  if (cut_count_ == 0) return;
  warnings.push_back(
      fmt::format("its values reach {:.6g}, beyond the range of half floats, so {} {} cut to {}", largest_,
                  cut_count_, cut_count_ == 1 ? "is" : "are", largest_half));
}

}  // namespace wavetex
